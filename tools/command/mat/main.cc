// superdc-read-mat FILE MEMORY_LIMIT matrix|array VARIABLE_FLAG VARIABLE
//
// Prints one array of a MATLAB file as parse_mat_reply (read/formats.h) takes it. With status 1, it prints a message.
#include <matio.h>
#ifdef SUPERDC_HAVE_HDF5
#include <hdf5.h>
#endif

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include "read/bytes.h"
#include "read/formats.h"
#include "read/npy.h"
#include "read/variables.h"
#include "system/system.h"

namespace sdc::cli {
namespace {

using Owned = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

// For matio's and HDF5's own tables.
constexpr double kSpareBytes = 64e6;

// matio reports damage only to its log, and may go on to return what it has.
std::string first_complaint;

void note_complaint(int level, const char* message) {
  if (level <= MATIO_LOG_LEVEL_CRITICAL && first_complaint.empty()) first_complaint = message;
}

void require_sound(bool holds) {
  if (holds && first_complaint.empty()) return;
  fail("the MATLAB file is damaged, cut short, or too large for the memory limit{}{}",
       first_complaint.empty() ? "" : ": ", first_complaint.substr(0, first_complaint.find('\n')));
}

std::vector<Index> shape_of(const matvar_t& a) { return {a.dims, a.dims + (a.dims != nullptr ? a.rank : 0)}; }

// Calls visit(name, array) for each array of numbers, through the fields of single structures.
void walk(matvar_t* a, const std::string& name, const std::function<void(const std::string&, const matvar_t&)>& visit,
          int depth = 0) {
  if (a == nullptr) return;
  if (a->class_type >= MAT_C_SPARSE && a->class_type <= MAT_C_UINT64) visit(name, *a);
  if (a->class_type != MAT_C_STRUCT || depth == kDeepestMatField || shape_of(*a) != std::vector<Index>{1, 1}) return;
  char* const* fields = Mat_VarGetStructFieldnames(a);
  for (std::size_t k = 0; fields != nullptr && k < Mat_VarGetNumberOfFields(a); ++k) {
    if (fields[k] != nullptr) walk(Mat_VarGetStructFieldByIndex(a, k, 0), name + '.' + fields[k], visit, depth + 1);
  }
}

// The class of a variable in a file of version 7.3, as it is spelled there; empty if it has none.
std::string hdf5_class([[maybe_unused]] const char* path, [[maybe_unused]] const char* variable) {
#ifdef SUPERDC_HAVE_HDF5
  std::array<char, 256> name{};
  const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
  if (H5Aexists_by_name(file, variable, "MATLAB_class", H5P_DEFAULT) > 0) {
    const hid_t attribute = H5Aopen_by_name(file, variable, "MATLAB_class", H5P_DEFAULT, H5P_DEFAULT);
    const hid_t type = H5Aget_type(attribute);
    const bool fits = H5Aget_storage_size(attribute) < name.size() && H5Tis_variable_str(type) == 0;
    if (!fits || H5Aread(attribute, type, name.data()) < 0) name = {'?'};
    H5Tclose(type);
    H5Aclose(attribute);
  }
  H5Fclose(file);
  return name.data();
#else
  return "?";
#endif
}

// matio gives no class to an object, which version 7.3 stores as a few integers; nor to an array from Python, whose
// writers pad the name of the class. HDF5 converts whatever numbers such an array holds.
void settle_class(const char* path, matvar_t& a) {
  constexpr std::array kNumeric{"",      "double", "single", "logical", "int8",   "int16",
                                "int32", "int64",  "uint8",  "uint16",  "uint32", "uint64"};
  if (a.data_type != MAT_T_UNKNOWN || (a.class_type != MAT_C_EMPTY && a.class_type != MAT_C_SPARSE)) return;
  if (a.class_type == MAT_C_EMPTY) {
    const std::string name = hdf5_class(path, a.name);
    if (std::find(kNumeric.begin(), kNumeric.end(), name) == kNumeric.end()) return;
    a.class_type = name == "single" ? MAT_C_SINGLE : MAT_C_DOUBLE;
  }
  a.data_type = a.class_type == MAT_C_SINGLE ? MAT_T_SINGLE : MAT_T_DOUBLE;
  a.data_size = static_cast<int>(Mat_SizeOf(a.data_type));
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

class MatFile {
 public:
  explicit MatFile(const char* path) : path_(path), file_(Mat_Open(path, MAT_ACC_RDONLY), Mat_Close) {
    require_sound(file_ != nullptr);
  }

  // The next variable, perhaps without its data; null at the end.
  Owned next() {
    Owned top(Mat_VarReadNextInfo(file_.get()), Mat_VarFree);
    if (top && top->name != nullptr && version() == MAT_FT_MAT73) settle_class(path_, *top);
    return top;
  }

  // Passes over `place` variables, and gives the next with its data. A name would not do, since two may share it.
  Owned read(Index place) {
    for (Index k = 0; k < place; ++k) next();
    Owned top = next();
    require_sound(top != nullptr && Mat_VarReadDataAll(file_.get(), top.get()) == 0);
    return top;
  }

  mat_ft version() const { return Mat_GetVersion(file_.get()); }

 private:
  const char* path_;
  std::unique_ptr<mat_t, int (*)(mat_t*)> file_;
};

// An array of numbers, and the variable that is it or holds it.
struct Listed {
  Variable array;
  std::string owner;
  Index place;
  double least_bytes;
};

std::vector<Listed> list_arrays(const char* path) {
  MatFile file(path);
  std::vector<Listed> listed;
  for (Index place = 0; Owned top = file.next(); ++place) {
    // What has no name is MATLAB's own store for objects and function handles.
    if (top->name == nullptr || *top->name == '\0') continue;
    // Version 4 stores a sparse matrix as a table of triplets, whose last row has the shape.
    if (file.version() == MAT_FT_MAT4 && top->class_type == MAT_C_SPARSE) top = MatFile(path).read(place);
    // A variable that was saved again replaces the earlier one.
    std::erase_if(listed, [&](const Listed& earlier) { return earlier.owner == top->name; });
    walk(top.get(), top->name, [&](const std::string& name, const matvar_t& a) {
      const Array dense{nullptr, MAT_T_UINT8, shape_of(a), a.isComplex != 0};
      const double bytes = a.class_type == MAT_C_SPARSE ? 0 : dense.bytes() * Mat_SizeOfClass(a.class_type);
      listed.push_back({{name, shape_of(a)}, top->name, place, bytes});
    });
  }
  require_sound(true);
  return listed;
}

void convert(const char* path, const ReadOptions& options) {
  os::prepare_streams();
  os::confine_memory(options.memory_limit + kSpareBytes);
  // The message is const only in newer releases of matio.
  Mat_LogInitFunc("superdc", [](int level, auto* message) { note_complaint(level, message); });
  const std::vector<Listed> listed = list_arrays(path);
  std::vector<Variable> numeric(listed.size());
  std::ranges::transform(listed, numeric.begin(), &Listed::array);
  const Listed& chosen = listed[choose_variable(numeric, options)];
  check_size(chosen.least_bytes, options.memory_limit, "it unpacks to");
  MatFile file(path);
  const Owned top = file.read(chosen.place);
  const matvar_t* found = nullptr;
  walk(top.get(), chosen.owner, [&](const std::string& name, const matvar_t& a) {
    if (name == chosen.array.name) found = &a;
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
    const std::string_view wanted = argv[3];
    convert(argv[1], {.square = wanted == "matrix",
                      .memory_limit = std::strtod(argv[2], nullptr),
                      .hints = {.variable = argv[5], .variable_flag = argv[4]},
                      .general = wanted == "general"});
    return std::fflush(stdout) == 0 ? 0 : 1;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stdout);
    return 1;
  }
}
