// Any bytes must give a well-formed matrix or a Failure, from every reader of the command.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "escape.h"
#include "read/asymmetry.h"
#include "read/read_matrix.h"

namespace sdc::cli {
namespace {

constexpr double kMemoryLimit = 1e6;

void insist(bool holds) {
  if (!holds) std::abort();
}

void read(const std::string& bytes, std::string_view name, const ReadOptions& options) {
  try {
    const MatrixData data = parse_matrix(bytes, name, options);
    const Dense a = to_dense(data, kMemoryLimit);
    const auto& parts = a.values.parts;
    insist(a.rows >= 0 && a.cols >= 0 && (!options.square || a.rows == a.cols));
    insist(std::ssize(parts) == a.rows * a.cols * a.values.width());
    insist(std::all_of(parts.begin(), parts.end(), [](double part) { return std::isfinite(part); }));
    if (!options.square) return;
    refuse_asymmetry(data);
    for (Index j = 0; j < a.cols; ++j) {
      for (Index i = j; i < a.rows; ++i) insist(a(i, j) == std::conj(a(j, i)));
    }
  } catch (const Failure& failure) {
    insist(*failure.what() != '\0' && printable(failure.what()) == failure.what());
  }
}

}  // namespace
}  // namespace sdc::cli

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace sdc::cli;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  read(bytes, "-", {true, kMemoryLimit});
  read(bytes, "-", {false, kMemoryLimit});
  // The size picks a name and hints, so that every seed is a plain file.
  constexpr std::array kNames{"a.dat", "a.csv", "a.mtx.gz"};
  const TableHints hints{"\0.,"[size / 3 % 3], static_cast<Answer>(size / 9 % 3), static_cast<Answer>(size / 27 % 3)};
  read(bytes, kNames[size % 3], {size % 2 == 0, kMemoryLimit, hints});
  return 0;
}
