// superdc-read-mat FILE MEMORY_LIMIT matrix|array VARIABLE_FLAG VARIABLE
//
// Prints one array of a MATLAB file as parse_mat_reply (read/formats.h) takes it. With status 1, it prints a message.
#include <matio.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include "read/bytes.h"
#include "read/npy.h"
#include "read/variables.h"

namespace sdc::cli {
namespace {

using Owned = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

constexpr int kDeepestField = 8;
// For matio's and HDF5's own tables.
constexpr double kSpareBytes = 64e6;

// matio reports damage only to its log, and may go on to return what it has.
std::string first_complaint;

void note_complaint(int level, char* message) {
  if (level <= MATIO_LOG_LEVEL_CRITICAL && first_complaint.empty()) first_complaint = message;
}

void require_sound(bool holds) {
  if (holds && first_complaint.empty()) return;
  fail("the MATLAB file is damaged, cut short, or too large for the memory limit{}{}",
       first_complaint.empty() ? "" : ": ", first_complaint.substr(0, first_complaint.find('\n')));
}

void limit_memory([[maybe_unused]] double bytes) {
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  // A sanitizer's shadow counts as data.
#ifndef __SANITIZE_ADDRESS__
  rlimit limit{};
  if (getrlimit(RLIMIT_DATA, &limit) != 0 || bytes + kSpareBytes >= static_cast<double>(limit.rlim_cur)) return;
  limit.rlim_cur = static_cast<rlim_t>(bytes + kSpareBytes);
  setrlimit(RLIMIT_DATA, &limit);
#endif
}

std::vector<Index> shape_of(const matvar_t& a) { return {a.dims, a.dims + (a.dims != nullptr ? a.rank : 0)}; }

// Calls visit(name, array) for each array of numbers, through the fields of single structures.
void walk(matvar_t* a, const std::string& name, const std::function<void(const std::string&, const matvar_t&)>& visit,
          int depth = 0) {
  if (a == nullptr) return;
  if (a->class_type >= MAT_C_SPARSE && a->class_type <= MAT_C_UINT64) visit(name, *a);
  if (a->class_type != MAT_C_STRUCT || depth == kDeepestField || shape_of(*a) != std::vector<Index>{1, 1}) return;
  char* const* fields = Mat_VarGetStructFieldnames(a);
  for (std::size_t k = 0; fields != nullptr && k < Mat_VarGetNumberOfFields(a); ++k) {
    if (fields[k] != nullptr) walk(Mat_VarGetStructFieldByIndex(a, k, 0), name + '.' + fields[k], visit, depth + 1);
  }
}

// Python's writers of version 7.3 pad the name of the class in a way that matio cannot read. HDF5 converts whatever
// numbers the array holds.
void assume_doubles_if_unnamed(matvar_t& a) {
  if (a.data_type != MAT_T_UNKNOWN || (a.class_type != MAT_C_EMPTY && a.class_type != MAT_C_SPARSE)) return;
  if (a.class_type == MAT_C_EMPTY) a.class_type = MAT_C_DOUBLE;
  a.data_type = MAT_T_DOUBLE;
  a.data_size = sizeof(double);
}

char kind_of(matio_types type) {
  switch (type) {
    case MAT_T_DOUBLE:
    case MAT_T_SINGLE:
      return 'f';
    case MAT_T_INT8:
    case MAT_T_INT16:
    case MAT_T_INT32:
    case MAT_T_INT64:
      return 'i';
    case MAT_T_UINT8:
    case MAT_T_UINT16:
    case MAT_T_UINT32:
    case MAT_T_UINT64:
      return 'u';
    default:
      fail("the array's type, {} in MATLAB's numbering, is not one of numbers", static_cast<int>(type));
  }
}

struct Array {
  const void* data;
  matio_types type;
  std::vector<Index> shape;
  bool is_complex = false;

  double count() const {
    double product = 1;
    for (const Index size : shape) product *= static_cast<double>(size);
    return product;
  }
  double bytes() const { return count() * static_cast<double>(Mat_SizeOf(type)) * (is_complex ? 2 : 1); }
};

void print(const Array& a) {
  const std::size_t size = Mat_SizeOf(a.type), count = static_cast<std::size_t>(a.count());
  const std::string type = fmt::format("={}{}", a.is_complex ? 'c' : kind_of(a.type), size * (a.is_complex ? 2 : 1));
  const std::string header = npy_header_bytes({type, a.shape, true});
  std::fwrite(header.data(), 1, header.size(), stdout);
  if (count == 0) return;
  if (!a.is_complex) {
    std::fwrite(a.data, size, count, stdout);
    return;
  }
  const auto& [re, im] = *static_cast<const mat_complex_split_t*>(a.data);
  for (std::size_t k = 0; k < count; ++k) {
    for (const void* part : {re, im}) std::fwrite(static_cast<const char*>(part) + k * size, size, 1, stdout);
  }
}

void print_variable(const matvar_t& a, double memory_limit) {
  const std::vector<Index> shape = shape_of(a);
  const bool is_complex = a.isComplex != 0;
  if (shape.size() != 2) fail("the array has {} dimensions; at most 2 are allowed", shape.size());
  if (is_complex && kind_of(a.data_type) != 'f') fail("the array holds complex integers; save it as double");
  std::vector<Array> parts{{a.data, a.data_type, shape, is_complex}};
  if (a.class_type == MAT_C_SPARSE) {
    require_sound(a.data != nullptr);
    const auto& sparse = *static_cast<const mat_sparse_t*>(a.data);
    parts = {{shape.data(), MAT_T_INT64, {2}},
             {sparse.jc, MAT_T_UINT32, {sparse.njc}},
             {sparse.ir, MAT_T_UINT32, {sparse.nir}},
             {sparse.data, a.data_type, {sparse.ndata}, is_complex}};
  }
  double bytes = 0;
  for (const Array& part : parts) {
    require_sound(part.data != nullptr || part.count() == 0);
    bytes += part.bytes();
  }
  check_size(bytes, memory_limit, "it unpacks to");
  for (const Array& part : parts) print(part);
}

void convert(const char* path, const ReadOptions& options) {
  limit_memory(options.memory_limit);
  Mat_LogInitFunc("superdc", note_complaint);
  const std::unique_ptr<mat_t, int (*)(mat_t*)> file(Mat_Open(path, MAT_ACC_RDONLY), Mat_Close);
  require_sound(file != nullptr);
  const bool is_hdf5 = Mat_GetVersion(file.get()) == MAT_FT_MAT73;
  std::vector<Variable> numeric;
  std::vector<std::string> owners;
  std::vector<double> least_bytes;
  while (const Owned top{Mat_VarReadNextInfo(file.get()), Mat_VarFree}) {
    if (top->name == nullptr) continue;
    if (is_hdf5) assume_doubles_if_unnamed(*top);
    walk(top.get(), top->name, [&](const std::string& name, const matvar_t& a) {
      numeric.push_back({name, shape_of(a)});
      owners.emplace_back(top->name);
      const Array dense{nullptr, MAT_T_UINT8, shape_of(a), a.isComplex != 0};
      least_bytes.push_back(a.class_type == MAT_C_SPARSE ? 0 : dense.bytes() * Mat_SizeOfClass(a.class_type));
    });
  }
  require_sound(true);
  const std::size_t chosen = choose_variable(numeric, options);
  check_size(least_bytes[chosen], options.memory_limit, "it unpacks to");
  const Owned top((is_hdf5 ? Mat_VarReadInfo : Mat_VarRead)(file.get(), owners[chosen].c_str()), Mat_VarFree);
  require_sound(top != nullptr);
  if (is_hdf5) {
    assume_doubles_if_unnamed(*top);
    require_sound(Mat_VarReadDataAll(file.get(), top.get()) == 0);
  }
  const matvar_t* found = nullptr;
  walk(top.get(), owners[chosen], [&](const std::string& name, const matvar_t& a) {
    if (name == numeric[chosen].name) found = &a;
  });
  require_sound(found != nullptr);
  print_variable(*found, options.memory_limit);
}

}  // namespace
}  // namespace sdc::cli

int main(int argc, char** argv) {
  using namespace sdc::cli;
  if (argc != 6) {
    std::fputs("This program serves the command superdc. Run: superdc eig FILE.mat\n", stderr);
    return 2;
  }
  try {
    convert(argv[1], {std::string_view(argv[3]) == "matrix",
                      std::strtod(argv[2], nullptr),
                      {.variable = argv[5], .variable_flag = argv[4]}});
    return std::fflush(stdout) == 0 ? 0 : 1;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stdout);
    return 1;
  }
}
