//! superdc.h. Written by scripts/generate: do not edit.
#![allow(dead_code)]

use std::os::raw::{c_char, c_void};

pub const SDC_OK: i32 = 0;
pub const SDC_ERR_ARGUMENT: i32 = 1;
pub const SDC_ERR_NOT_FINITE: i32 = 2;
pub const SDC_ERR_NOT_SYMMETRIC: i32 = 3;
pub const SDC_ERR_MEMORY: i32 = 4;
pub const SDC_ERR_NO_CONVERGENCE: i32 = 5;
pub const SDC_ERR_RANK: i32 = 6;
pub const SDC_ERR_CALLBACK: i32 = 7;
pub const SDC_ERR_CANCELLED: i32 = 8;
pub const SDC_ERR_IO: i32 = 9;
pub const SDC_ERR_FORMAT: i32 = 10;
pub const SDC_ERR_UNSUPPORTED: i32 = 11;
pub const SDC_ERR_SINGULAR: i32 = 12;
pub const SDC_ERR_INTERNAL: i32 = 13;
pub const SDC_ERR_NOT_DEFINITE: i32 = 14;
pub const SDC_F64: i32 = 1;
pub const SDC_C128: i32 = 2;

#[repr(C)]
pub struct Options([u8; 0]);

#[repr(C)]
pub struct Hss([u8; 0]);

#[repr(C)]
pub struct Eigen([u8; 0]);

#[repr(C)]
pub struct Projector([u8; 0]);

#[repr(C)]
pub struct General([u8; 0]);

#[repr(C)]
pub struct Singular([u8; 0]);

#[rustfmt::skip]
pub type ProgressFn = unsafe extern "C" fn(user_: *mut c_void, stage_: *const c_char, fraction_: f64) -> i32;

#[rustfmt::skip]
pub type RadialFn = unsafe extern "C" fn(user_: *mut c_void, count_: i64, distances_: *const f64,
        values_: *mut f64) -> i32;

#[rustfmt::skip]
pub type EntriesFn = unsafe extern "C" fn(user_: *mut c_void, nrows_: i64, rows_: *const i64, ncols_: i64,
        cols_: *const i64, block_: *mut c_void, ldb_: i64) -> i32;

#[rustfmt::skip]
pub type MatvecFn = unsafe extern "C" fn(user_: *mut c_void, nrhs_: i64, x_: *const c_void, ldx_: i64, y_: *mut c_void,
        ldy_: i64) -> i32;

#[rustfmt::skip]
extern "C" {
    pub fn sdc_version() -> *const c_char;
    pub fn sdc_simd_target() -> *const c_char;
    pub fn sdc_status_name(status_: i32) -> *const c_char;
    pub fn sdc_last_error() -> *const c_char;
    pub fn sdc_inside_lapack() -> i32;
    pub fn sdc_memory_limit(bytes_: *mut i64) -> i32;
    pub fn sdc_thread_share_cores(sharers_: i64, former_: *mut i64) -> i32;
    pub fn sdc_options_create(out_: *mut *mut Options) -> i32;
    pub fn sdc_options_set_real(opts_: *mut Options, key_: *const c_char, value_: f64) -> i32;
    pub fn sdc_options_set_int(opts_: *mut Options, key_: *const c_char, value_: i64) -> i32;
    pub fn sdc_options_set_string(opts_: *mut Options, key_: *const c_char, value_: *const c_char) -> i32;
    pub fn sdc_options_set_progress(opts_: *mut Options, progress_: Option<ProgressFn>, user_: *mut c_void) -> i32;
    pub fn sdc_options_destroy(opts_: *mut Options);
    pub fn sdc_thread_set_progress(progress_: Option<ProgressFn>, user_: *mut c_void) -> i32;
    pub fn sdc_thread_get_progress(progress_: *mut Option<ProgressFn>, user_: *mut *mut c_void) -> i32;
    pub fn sdc_hss_create(type_: i32, uplo_: c_char, n_: i64, a_: *const c_void, lda_: i64, opts_: *const Options,
        out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_tridiagonal(type_: i32, n_: i64, d_: *const f64, e_: *const c_void, opts_: *const Options,
        out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_banded(type_: i32, uplo_: c_char, n_: i64, kd_: i64, ab_: *const c_void, ldab_: i64,
        opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_lowrank(type_: i32, n_: i64, d_: *const f64, k_: i64, z_: *const c_void, ldz_: i64,
        s_: *const f64, opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_arrowhead(type_: i32, n_: i64, d_: *const f64, z_: *const c_void, opts_: *const Options,
        out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_toeplitz(type_: i32, n_: i64, first_column_: *const c_void, opts_: *const Options,
        out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_sparse(type_: i32, uplo_: c_char, n_: i64, nnz_: i64, rows_: *const i64, cols_: *const i64,
        values_: *const c_void, opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_kernel(kernel_: *const c_char, scale_: f64, n_: i64, dim_: i64, points_: *const f64,
        opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_radial(kernel_: Option<RadialFn>, user_: *mut c_void, n_: i64, dim_: i64, points_: *const f64,
        diagonal_: *const f64, opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_entries(type_: i32, n_: i64, entries_: Option<EntriesFn>, user_: *mut c_void,
        opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_matvec(type_: i32, n_: i64, matvec_: Option<MatvecFn>, entries_: Option<EntriesFn>,
        user_: *mut c_void, opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_generators(type_: i32, nodes_: i64, left_: *const i64, right_: *const i64, size_: *const i64,
        rank_: *const i64, d_: *const *const c_void, u_: *const *const c_void, r_: *const *const c_void,
        b_: *const *const c_void, opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_hodlr(type_: i32, nodes_: i64, left_: *const i64, right_: *const i64, size_: *const i64,
        rank_: *const i64, d_: *const *const c_void, u_: *const *const c_void, v_: *const *const c_void,
        opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_create_pencil(a_: *const Hss, b_: *const Hss, opts_: *const Options, out_: *mut *mut Hss) -> i32;
    pub fn sdc_hss_multiply(a_: *const Hss, type_: i32, nrhs_: i64, x_: *const c_void, ldx_: i64, y_: *mut c_void,
        ldy_: i64) -> i32;
    pub fn sdc_hss_get(a_: *const Hss, key_: *const c_char, value_: *mut f64) -> i32;
    pub fn sdc_hss_destroy(a_: *mut Hss);
    pub fn sdc_eig(a_: *const Hss, opts_: *const Options, out_: *mut *mut Eigen) -> i32;
    pub fn sdc_eigvals(a_: *const Hss, opts_: *const Options, w_: *mut f64) -> i32;
    pub fn sdc_eig_interval(a_: *const Hss, lo_: f64, hi_: f64, opts_: *const Options, out_: *mut *mut Eigen) -> i32;
    pub fn sdc_eigvals_interval(a_: *const Hss, lo_: f64, hi_: f64, opts_: *const Options, w_: *mut f64,
        count_: *mut i64) -> i32;
    pub fn sdc_eig_range(a_: *const Hss, first_: i64, count_: i64, opts_: *const Options, out_: *mut *mut Eigen) -> i32;
    pub fn sdc_eigvals_range(a_: *const Hss, first_: i64, count_: i64, opts_: *const Options, w_: *mut f64) -> i32;
    pub fn sdc_count_below(a_: *const Hss, shift_: f64, opts_: *const Options, count_: *mut i64) -> i32;
    pub fn sdc_resolvent_diagonal(a_: *const Hss, count_: i64, z_: *const c_void, opts_: *const Options,
        g_: *mut c_void, ldg_: i64) -> i32;
    pub fn sdc_eig_stack(type_: i32, uplo_: c_char, n_: i64, count_: i64, a_: *const c_void, lda_: i64, stride_a_: i64,
        opts_: *const Options, w_: *mut f64, v_: *mut c_void, ldv_: i64, stride_v_: i64) -> i32;
    pub fn sdc_last_warning() -> *const c_char;
    pub fn sdc_last_statistic(key_: *const c_char, value_: *mut f64) -> i32;
    pub fn sdc_last_plan() -> *const c_char;
    pub fn sdc_eigenvalues(eig_: *const Eigen, w_: *mut f64) -> i32;
    pub fn sdc_apply_Q(eig_: *const Eigen, trans_: c_char, type_: i32, nrhs_: i64, x_: *const c_void, ldx_: i64,
        y_: *mut c_void, ldy_: i64) -> i32;
    pub fn sdc_eigenvectors(eig_: *const Eigen, first_: i64, count_: i64, type_: i32, v_: *mut c_void,
        ldv_: i64) -> i32;
    pub fn sdc_eigenvector_block(eig_: *const Eigen, first_row_: i64, rows_: i64, first_: i64, count_: i64, type_: i32,
        v_: *mut c_void, ldv_: i64) -> i32;
    pub fn sdc_apply_function(eig_: *const Eigen, type_: i32, f_: *const c_void, nrhs_: i64, x_: *const c_void,
        ldx_: i64, y_: *mut c_void, ldy_: i64) -> i32;
    pub fn sdc_function_diagonal(eig_: *const Eigen, f_: *const f64, diagonal_: *mut f64) -> i32;
    pub fn sdc_function_diagonals(eig_: *const Eigen, count_: i64, f_: *const f64, ldf_: i64, diagonals_: *mut f64,
        ldd_: i64) -> i32;
    pub fn sdc_solve(eig_: *const Eigen, shift_: f64, type_: i32, nrhs_: i64, b_: *const c_void, ldb_: i64,
        x_: *mut c_void, ldx_: i64) -> i32;
    pub fn sdc_solve_complex(eig_: *const Eigen, re_: f64, im_: f64, type_: i32, nrhs_: i64, b_: *const c_void,
        ldb_: i64, x_: *mut c_void, ldx_: i64) -> i32;
    pub fn sdc_eig_update(eig_: *const Eigen, type_: i32, k_: i64, z_: *const c_void, ldz_: i64, s_: *const f64,
        opts_: *const Options, out_: *mut *mut Eigen) -> i32;
    pub fn sdc_eigen_check(eig_: *const Eigen, a_: *const Hss, probes_: i64, opts_: *const Options, residual_: *mut f64,
        orthogonality_: *mut f64) -> i32;
    pub fn sdc_eigen_save(eig_: *const Eigen, path_: *const c_char) -> i32;
    pub fn sdc_eigen_load(path_: *const c_char, out_: *mut *mut Eigen) -> i32;
    pub fn sdc_eigen_serialize(eig_: *const Eigen, buffer_: *mut c_void, capacity_: i64, size_: *mut i64) -> i32;
    pub fn sdc_eigen_deserialize(buffer_: *const c_void, size_: i64, out_: *mut *mut Eigen) -> i32;
    pub fn sdc_eigen_get(eig_: *const Eigen, key_: *const c_char, value_: *mut f64) -> i32;
    pub fn sdc_eigen_destroy(eig_: *mut Eigen);
    pub fn sdc_projector_create(a_: *const Hss, shift_: f64, opts_: *const Options, out_: *mut *mut Projector) -> i32;
    pub fn sdc_projector_apply(p_: *const Projector, type_: i32, nrhs_: i64, x_: *const c_void, ldx_: i64,
        y_: *mut c_void, ldy_: i64) -> i32;
    pub fn sdc_projector_diagonal(p_: *const Projector, diagonal_: *mut f64) -> i32;
    pub fn sdc_projector_get(p_: *const Projector, key_: *const c_char, value_: *mut f64) -> i32;
    pub fn sdc_projector_destroy(p_: *mut Projector);
    pub fn sdc_general_create(type_: i32, m_: i64, n_: i64, a_: *const c_void, lda_: i64, opts_: *const Options,
        out_: *mut *mut General) -> i32;
    pub fn sdc_general_create_banded(type_: i32, m_: i64, n_: i64, kl_: i64, ku_: i64, ab_: *const c_void, ldab_: i64,
        opts_: *const Options, out_: *mut *mut General) -> i32;
    pub fn sdc_general_create_toeplitz(type_: i32, m_: i64, n_: i64, t_: *const c_void, opts_: *const Options,
        out_: *mut *mut General) -> i32;
    pub fn sdc_general_create_hankel(type_: i32, m_: i64, n_: i64, h_: *const c_void, opts_: *const Options,
        out_: *mut *mut General) -> i32;
    pub fn sdc_general_create_sparse(type_: i32, m_: i64, n_: i64, nnz_: i64, rows_: *const i64, cols_: *const i64,
        values_: *const c_void, opts_: *const Options, out_: *mut *mut General) -> i32;
    pub fn sdc_general_create_entries(type_: i32, m_: i64, n_: i64, entries_: Option<EntriesFn>, user_: *mut c_void,
        opts_: *const Options, out_: *mut *mut General) -> i32;
    pub fn sdc_general_multiply(a_: *const General, trans_: c_char, type_: i32, nrhs_: i64, x_: *const c_void,
        ldx_: i64, y_: *mut c_void, ldy_: i64) -> i32;
    pub fn sdc_general_get(a_: *const General, key_: *const c_char, value_: *mut f64) -> i32;
    pub fn sdc_general_destroy(a_: *mut General);
    pub fn sdc_svd(a_: *const General, opts_: *const Options, out_: *mut *mut Singular) -> i32;
    pub fn sdc_svdvals(a_: *const General, opts_: *const Options, s_: *mut f64) -> i32;
    pub fn sdc_singular_values(svd_: *const Singular, s_: *mut f64) -> i32;
    pub fn sdc_singular_apply(svd_: *const Singular, side_: c_char, trans_: c_char, type_: i32, nrhs_: i64,
        x_: *const c_void, ldx_: i64, y_: *mut c_void, ldy_: i64) -> i32;
    pub fn sdc_singular_vectors(svd_: *const Singular, side_: c_char, first_: i64, count_: i64, type_: i32,
        v_: *mut c_void, ldv_: i64) -> i32;
    pub fn sdc_singular_filter(svd_: *const Singular, f_: *const f64, type_: i32, nrhs_: i64, b_: *const c_void,
        ldb_: i64, x_: *mut c_void, ldx_: i64) -> i32;
    pub fn sdc_singular_check(svd_: *const Singular, a_: *const General, probes_: i64, opts_: *const Options,
        residual_: *mut f64, orthogonality_: *mut f64) -> i32;
    pub fn sdc_singular_save(svd_: *const Singular, path_: *const c_char) -> i32;
    pub fn sdc_singular_load(path_: *const c_char, out_: *mut *mut Singular) -> i32;
    pub fn sdc_singular_serialize(svd_: *const Singular, buffer_: *mut c_void, capacity_: i64, size_: *mut i64) -> i32;
    pub fn sdc_singular_deserialize(buffer_: *const c_void, size_: i64, out_: *mut *mut Singular) -> i32;
    pub fn sdc_singular_get(svd_: *const Singular, key_: *const c_char, value_: *mut f64) -> i32;
    pub fn sdc_singular_destroy(svd_: *mut Singular);
}
