# The constants of superdc.h. Written by scripts/generate: do not edit.

constants <- c(SDC_OK = 0, SDC_ERR_ARGUMENT = 1, SDC_ERR_NOT_FINITE = 2, SDC_ERR_NOT_SYMMETRIC = 3, SDC_ERR_MEMORY = 4,
               SDC_ERR_NO_CONVERGENCE = 5, SDC_ERR_RANK = 6, SDC_ERR_CALLBACK = 7, SDC_ERR_CANCELLED = 8,
               SDC_ERR_IO = 9, SDC_ERR_FORMAT = 10, SDC_ERR_UNSUPPORTED = 11, SDC_ERR_SINGULAR = 12,
               SDC_ERR_INTERNAL = 13, SDC_ERR_NOT_DEFINITE = 14, SDC_F64 = 1, SDC_C128 = 2)

real_options <- c("tol", "deflation_tol", "selection_threshold")
