#include "policy.h"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace sdc::shim {
namespace {

// Above the measured break-even orders; see docs/lapack-drop-in.md.
constexpr long long kMinOrder = 256;
constexpr long long kMinOrderPerDiagonal = 128;
constexpr long long kMinDenseValues = 1024;
constexpr long long kMinDenseVectors = 1024;
constexpr long long kMinDenseQrVectors = 256;
constexpr long long kMinDensePart = 1024;
constexpr long long kMinDensePencil = 1024;
constexpr long long kMinSingularVectors = 1024;

constexpr long long kUnread = -2;
constexpr long long kUnset = -1;

// A static with an initialiser would need the C++ runtime.
template <long long (*Read)()>
long long read_once() {
  static constinit std::atomic<long long> value = kUnread;
  if (value == kUnread) value = Read();
  return value;
}

long long read_verbose() {
  const char* text = std::getenv("SUPERDC_LAPACK_VERBOSE");
  return text != nullptr && *text != '\0' && std::strcmp(text, "0") != 0 ? 1 : 0;
}

bool verbose() { return read_once<read_verbose>() != 0; }

long long read_min_order() {
  const char* text = std::getenv("SUPERDC_LAPACK_MIN_N");
  if (text == nullptr || *text == '\0') return kUnset;
  char* end = nullptr;
  const long long order = std::strtoll(text, &end, 10);
  if (*end == '\0' && order >= 0) return order;
  if (verbose()) {
    std::fprintf(stderr, "superdc_lapack: ignoring SUPERDC_LAPACK_MIN_N=%s: it must be a whole number, 0 or more\n",
                 text);
  }
  return kUnset;
}

bool reaches(long long n, long long default_order) {
  // LAPACK has nothing to compute for an empty matrix.
  if (n <= 0) return false;
  const long long chosen = read_once<read_min_order>();
  return n >= (chosen != kUnset ? chosen : default_order);
}

}  // namespace

bool is_large(long long n, long long kd) { return reaches(n, std::max(kMinOrder, kd * kMinOrderPerDiagonal)); }

bool is_large(long long n, DenseJob job) {
  switch (job) {
    case DenseJob::kValues:
      return reaches(n, kMinDenseValues);
    case DenseJob::kVectors:
      return reaches(n, kMinDenseVectors);
    case DenseJob::kQrVectors:
      return reaches(n, kMinDenseQrVectors);
    case DenseJob::kPart:
      return reaches(n, kMinDensePart);
    case DenseJob::kPencil:
      return reaches(n, kMinDensePencil);
    case DenseJob::kSingularVectors:
      return reaches(n, kMinSingularVectors);
  }
  return false;
}

void report(const char* routine, long long n, const char* outcome, const char* cause) {
  if (verbose()) std::fprintf(stderr, "superdc_lapack: %s, n = %lld: %s%s\n", routine, n, outcome, cause);
}

}  // namespace sdc::shim
