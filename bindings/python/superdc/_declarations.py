"""superdc.h for ctypes. Written by scripts/generate: do not edit."""

from ctypes import c_char, c_char_p, c_double, c_int32, c_int64, c_void_p
from typing import Any

SDC_OK = 0
SDC_ERR_ARGUMENT = 1
SDC_ERR_NOT_FINITE = 2
SDC_ERR_NOT_SYMMETRIC = 3
SDC_ERR_MEMORY = 4
SDC_ERR_NO_CONVERGENCE = 5
SDC_ERR_RANK = 6
SDC_ERR_CALLBACK = 7
SDC_ERR_CANCELLED = 8
SDC_ERR_IO = 9
SDC_ERR_FORMAT = 10
SDC_ERR_UNSUPPORTED = 11
SDC_ERR_SINGULAR = 12
SDC_ERR_INTERNAL = 13
SDC_ERR_NOT_DEFINITE = 14
SDC_F64 = 1
SDC_C128 = 2

REAL_OPTIONS = ["tol", "deflation_tol", "selection_threshold"]

# The type of the result, then that of each argument.
SIGNATURES: dict[str, list[Any]] = {
    "sdc_version": [c_char_p],
    "sdc_simd_target": [c_char_p],
    "sdc_status_name": [c_char_p, c_int32],
    "sdc_last_error": [c_char_p],
    "sdc_inside_lapack": [c_int32],
    "sdc_memory_limit": [c_int32, c_void_p],
    "sdc_thread_share_cores": [c_int32, c_int64, c_void_p],
    "sdc_options_create": [c_int32, c_void_p],
    "sdc_options_set_real": [c_int32, c_void_p, c_char_p, c_double],
    "sdc_options_set_int": [c_int32, c_void_p, c_char_p, c_int64],
    "sdc_options_set_string": [c_int32, c_void_p, c_char_p, c_char_p],
    "sdc_options_set_progress": [c_int32, c_void_p, c_void_p, c_void_p],
    "sdc_options_destroy": [None, c_void_p],
    "sdc_thread_set_progress": [c_int32, c_void_p, c_void_p],
    "sdc_thread_get_progress": [c_int32, c_void_p, c_void_p],
    "sdc_hss_create": [c_int32, c_int32, c_char, c_int64, c_void_p, c_int64, c_void_p, c_void_p],
    "sdc_hss_create_tridiagonal": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_banded": [c_int32, c_int32, c_char, c_int64, c_int64, c_void_p, c_int64, c_void_p, c_void_p],
    "sdc_hss_create_lowrank": [c_int32, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64, c_void_p, c_void_p,
                               c_void_p],
    "sdc_hss_create_arrowhead": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_toeplitz": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_sparse": [c_int32, c_int32, c_char, c_int64, c_int64, c_void_p, c_void_p, c_void_p, c_void_p,
                              c_void_p],
    "sdc_hss_create_kernel": [c_int32, c_char_p, c_double, c_int64, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_radial": [c_int32, c_void_p, c_void_p, c_int64, c_int64, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_entries": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_matvec": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_generators": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p,
                                  c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_hodlr": [c_int32, c_int32, c_int64, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p, c_void_p,
                             c_void_p, c_void_p, c_void_p],
    "sdc_hss_create_pencil": [c_int32, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_hss_multiply": [c_int32, c_void_p, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_hss_get": [c_int32, c_void_p, c_char_p, c_void_p],
    "sdc_hss_destroy": [None, c_void_p],
    "sdc_eig": [c_int32, c_void_p, c_void_p, c_void_p],
    "sdc_eigvals": [c_int32, c_void_p, c_void_p, c_void_p],
    "sdc_eig_interval": [c_int32, c_void_p, c_double, c_double, c_void_p, c_void_p],
    "sdc_eigvals_interval": [c_int32, c_void_p, c_double, c_double, c_void_p, c_void_p, c_void_p],
    "sdc_eig_range": [c_int32, c_void_p, c_int64, c_int64, c_void_p, c_void_p],
    "sdc_eigvals_range": [c_int32, c_void_p, c_int64, c_int64, c_void_p, c_void_p],
    "sdc_count_below": [c_int32, c_void_p, c_double, c_void_p, c_void_p],
    "sdc_resolvent_diagonal": [c_int32, c_void_p, c_int64, c_void_p, c_void_p, c_void_p, c_int64],
    "sdc_eig_stack": [c_int32, c_int32, c_char, c_int64, c_int64, c_void_p, c_int64, c_int64, c_void_p, c_void_p,
                      c_void_p, c_int64, c_int64],
    "sdc_last_warning": [c_char_p],
    "sdc_last_statistic": [c_int32, c_char_p, c_void_p],
    "sdc_last_plan": [c_char_p],
    "sdc_eigenvalues": [c_int32, c_void_p, c_void_p],
    "sdc_apply_Q": [c_int32, c_void_p, c_char, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_eigenvectors": [c_int32, c_void_p, c_int64, c_int64, c_int32, c_void_p, c_int64],
    "sdc_eigenvector_block": [c_int32, c_void_p, c_int64, c_int64, c_int64, c_int64, c_int32, c_void_p, c_int64],
    "sdc_apply_function": [c_int32, c_void_p, c_int32, c_void_p, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_function_diagonal": [c_int32, c_void_p, c_void_p, c_void_p],
    "sdc_function_diagonals": [c_int32, c_void_p, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_solve": [c_int32, c_void_p, c_double, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_solve_complex": [c_int32, c_void_p, c_double, c_double, c_int32, c_int64, c_void_p, c_int64, c_void_p,
                          c_int64],
    "sdc_eig_update": [c_int32, c_void_p, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_eigen_check": [c_int32, c_void_p, c_void_p, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_eigen_save": [c_int32, c_void_p, c_char_p],
    "sdc_eigen_load": [c_int32, c_char_p, c_void_p],
    "sdc_eigen_serialize": [c_int32, c_void_p, c_void_p, c_int64, c_void_p],
    "sdc_eigen_deserialize": [c_int32, c_void_p, c_int64, c_void_p],
    "sdc_eigen_get": [c_int32, c_void_p, c_char_p, c_void_p],
    "sdc_eigen_destroy": [None, c_void_p],
    "sdc_projector_create": [c_int32, c_void_p, c_double, c_void_p, c_void_p],
    "sdc_projector_apply": [c_int32, c_void_p, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_projector_diagonal": [c_int32, c_void_p, c_void_p],
    "sdc_projector_get": [c_int32, c_void_p, c_char_p, c_void_p],
    "sdc_projector_destroy": [None, c_void_p],
    "sdc_general_create": [c_int32, c_int32, c_int64, c_int64, c_void_p, c_int64, c_void_p, c_void_p],
    "sdc_general_create_banded": [c_int32, c_int32, c_int64, c_int64, c_int64, c_int64, c_void_p, c_int64, c_void_p,
                                  c_void_p],
    "sdc_general_create_toeplitz": [c_int32, c_int32, c_int64, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_general_create_hankel": [c_int32, c_int32, c_int64, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_general_create_sparse": [c_int32, c_int32, c_int64, c_int64, c_int64, c_void_p, c_void_p, c_void_p, c_void_p,
                                  c_void_p],
    "sdc_general_create_entries": [c_int32, c_int32, c_int64, c_int64, c_void_p, c_void_p, c_void_p, c_void_p],
    "sdc_general_multiply": [c_int32, c_void_p, c_char, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_general_get": [c_int32, c_void_p, c_char_p, c_void_p],
    "sdc_general_destroy": [None, c_void_p],
    "sdc_svd": [c_int32, c_void_p, c_void_p, c_void_p],
    "sdc_svdvals": [c_int32, c_void_p, c_void_p, c_void_p],
    "sdc_singular_values": [c_int32, c_void_p, c_void_p],
    "sdc_singular_apply": [c_int32, c_void_p, c_char, c_char, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_singular_vectors": [c_int32, c_void_p, c_char, c_int64, c_int64, c_int32, c_void_p, c_int64],
    "sdc_singular_filter": [c_int32, c_void_p, c_void_p, c_int32, c_int64, c_void_p, c_int64, c_void_p, c_int64],
    "sdc_singular_check": [c_int32, c_void_p, c_void_p, c_int64, c_void_p, c_void_p, c_void_p],
    "sdc_singular_save": [c_int32, c_void_p, c_char_p],
    "sdc_singular_load": [c_int32, c_char_p, c_void_p],
    "sdc_singular_serialize": [c_int32, c_void_p, c_void_p, c_int64, c_void_p],
    "sdc_singular_deserialize": [c_int32, c_void_p, c_int64, c_void_p],
    "sdc_singular_get": [c_int32, c_void_p, c_char_p, c_void_p],
    "sdc_singular_destroy": [None, c_void_p],
}
