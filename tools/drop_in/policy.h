// The sizes that superdc takes, and the optional report of its calls: what the environment variables control.
#pragma once

namespace sdc::shim {

// Whether a matrix of order n and half-bandwidth kd is worth superdc's while.
bool is_large(long long n, long long kd);

// What is asked of a dense matrix. kQrVectors are those that LAPACK would find by the QR iteration.
enum class DenseJob { kValues, kVectors, kQrVectors, kPart, kPencil, kSingularVectors };

bool is_large(long long n, DenseJob job);

// Writes a line on standard error if SUPERDC_LAPACK_VERBOSE is set.
void report(const char* routine, long long n, const char* outcome, const char* cause = "");

}  // namespace sdc::shim
