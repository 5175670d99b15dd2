// Any bytes must give a well-formed matrix or a Failure, from every reader of the command.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "escape.h"
#include "read/asymmetry.h"
#include "read/formats.h"
#include "read/freedoms.h"
#include "read/read_matrix.h"

namespace sdc::cli {
namespace {

constexpr double kMemoryLimit = 1e6;

void insist(bool holds) {
  if (!holds) std::abort();
}

void read(const std::string& bytes, std::string_view name, const ReadOptions& options) {
  try {
    MatrixData data = parse_matrix(bytes, name, options);
    const Dense a = to_dense(data, kMemoryLimit);
    const auto& parts = a.values.parts;
    insist(a.rows >= 0 && a.cols >= 0 && (!options.square || a.rows == a.cols));
    insist(std::ssize(parts) == a.rows * a.cols * a.values.width());
    insist(std::all_of(parts.begin(), parts.end(), [](double part) { return std::isfinite(part); }));
    if (!options.square) return;
    bool was_hermitian = a.values.spacing == 0;
    ReadOptions listening = options;
    listening.warn = [&](const std::string& /*warning*/) { was_hermitian = false; };
    take_hermitian_part(data, listening);
    for (Index j = 0; j < a.cols; ++j) {
      for (Index i = j; i < a.rows; ++i) insist(a(i, j) == std::conj(a(j, i)) || !was_hermitian);
    }
  } catch (const Failure& failure) {
    insist(*failure.what() != '\0' && printable(failure.what()) == failure.what());
  }
}

// The two halves of the bytes as a stiffness and a mass.
void read_pencil(const std::string& bytes) {
  try {
    const ReadOptions options{true, kMemoryLimit, {.layout = TextLayout::kFreedoms}};
    const std::size_t cut = bytes.rfind('\n', bytes.size() / 2) + 1;
    MatrixData stiffness = parse_matrix(bytes.substr(0, cut), "-", options);
    MatrixData mass = parse_matrix(bytes.substr(cut), "-", options);
    share_numbering(stiffness, mass);
    const auto *a = std::get_if<Sparse>(&stiffness), *b = std::get_if<Sparse>(&mass);
    if (a == nullptr || b == nullptr || a->freedoms.empty() || b->freedoms.empty()) return;
    insist(a->freedoms == b->freedoms && to_dense(stiffness, kMemoryLimit).rows == to_dense(mass, kMemoryLimit).rows);
  } catch (const Failure& failure) {
    insist(*failure.what() != '\0');
  }
}

// The part of reading a MATLAB file that is ours. The rest is matio's, in a process of its own.
void read_reply(const std::string& bytes) {
  try {
    if (const auto mended = is_mat(bytes) ? check_and_mend_mat(bytes, kMemoryLimit) : std::nullopt) {
      insist(is_mat(*mended));
    }
    to_dense(parse_mat_reply(bytes, {false, kMemoryLimit}), kMemoryLimit);
  } catch (const Failure& failure) {
    insist(*failure.what() != '\0');
  }
}

}  // namespace
}  // namespace sdc::cli

extern "C" int LLVMFuzzerTestOneInput(const unsigned char* data, std::size_t size) {
  using namespace sdc::cli;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  read_reply(bytes);
  if (is_mat(bytes)) return 0;
  read(bytes, "-", {true, kMemoryLimit});
  read(bytes, "-", {false, kMemoryLimit});
  read(bytes, size % 2 == 0 ? "-" : "a.dat", {.square = false, .memory_limit = kMemoryLimit, .general = true});
  read_pencil(bytes);
  // The size picks a name and hints, so that every seed is a plain file.
  constexpr std::array kNames{"a.dat", "a.csv", "a.mtx.gz"};
  const FileHints hints{"\0.,"[size / 3 % 3], static_cast<Answer>(size / 9 % 3), static_cast<Answer>(size / 27 % 3),
                        static_cast<TextLayout>(size / 5 % 7), static_cast<Triangle>(size / 7 % 3)};
  read(bytes, kNames[size % 3], {size % 2 == 0, kMemoryLimit, hints});
  return 0;
}
