// MKL has this header under another name.
#pragma once

#include <mkl_cblas.h>
