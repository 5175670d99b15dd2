// NumPy's .npz: a zip archive of .npy files. scipy.sparse.save_npz writes one with a member for each array of a format.
#include <algorithm>

#include "read/formats.h"
#include "read/npy.h"
#include "read/sparse_arrays.h"
#include "read/variables.h"
#include "read/zip_archive.h"

namespace sdc::cli {
namespace {

// NumPy itself reads no longer header.
constexpr std::size_t kHeaderBytes = 10016;

class Npz {
 public:
  Npz(std::string_view bytes, const ReadOptions& options) : archive_(bytes, options.memory_limit), options_(options) {}

  MatrixData read() {
    if (has("data") && has("shape") && has("format") && !has(options_.hints.variable)) return read_sparse();
    std::vector<Variable> numeric;
    for (const std::string& file : archive_.names()) {
      if (!file.ends_with(".npy")) continue;
      const std::string name = file.substr(0, file.size() - 4), start = archive_.unpack(member(name), kHeaderBytes);
      std::string_view rest = start;
      const NpyHeader header = about_file(excerpt(file), [&] { return take_npy_header(rest); });
      if (header.holds_numbers()) numeric.push_back({name, header.shape});
    }
    if (std::ranges::none_of(archive_.names(), [](const std::string& file) { return file.ends_with(".npy"); })) {
      fail("this is a zip archive (such as .xlsx) without NumPy's arrays; save the matrix alone as .npy or .csv");
    }
    const std::string& name = numeric[choose_variable(numeric, options_)].name;
    return parse_npy(archive_.unpack(member(name)), options_.memory_limit);
  }

 private:
  struct Array {
    std::vector<Index> shape;
    Values values;  // by rows
  };

  std::size_t member(const std::string& name) const {
    return std::ranges::find(archive_.names(), name + ".npy") - archive_.names().begin();
  }
  bool has(const std::string& name) const { return member(name) < archive_.names().size(); }

  Array array(const char* name) {
    if (!has(name)) fail("the sparse matrix has no array \"{}\"", name);
    const std::string bytes = archive_.unpack(member(name));
    std::string_view rest = bytes;
    const NpyHeader header = take_npy_header(rest);
    Array a{header.shape, take_npy_values(header, rest, options_.memory_limit)};
    if (header.column_major && a.shape.size() > 1) a.values = by_rows(a);
    return a;
  }
  std::vector<Index> indices(const char* name) { return to_indices(array(name).values, "indices"); }

  static Values by_rows(const Array& by_columns) {
    Values moved = by_columns.values;
    for (Index k = 0; k < std::ssize(moved.parts) / moved.width(); ++k) {
      Index place = 0, rest = k;
      for (const Index size : by_columns.shape) {
        place = place * size + rest % size;
        rest /= size;
      }
      moved.set(place, by_columns.values[k]);
    }
    return moved;
  }

  // Bytes, or UTF-32 from old versions.
  std::string format() {
    const std::string bytes = archive_.unpack(member("format"), kHeaderBytes);
    std::string_view rest = bytes;
    take_npy_header(rest);
    std::string name(rest);
    std::erase(name, '\0');
    return name;
  }

  Sparse read_sparse() {
    const std::string kind = format();
    const Array data = array("data");
    SparseBuilder builder(indices("shape"), data.values, options_.memory_limit);
    if (kind == "csr") return builder.from_compressed_rows(indices("indptr"), indices("indices"));
    if (kind == "csc") return builder.from_compressed_columns(indices("indptr"), indices("indices"));
    if (kind == "bsr" && data.shape.size() == 3) {
      return builder.from_compressed_rows(indices("indptr"), indices("indices"), data.shape[1], data.shape[2]);
    }
    if (kind == "dia" && data.shape.size() == 2) return builder.from_diagonals(indices("offsets"), data.shape[1]);
    if (kind == "coo" && !has("coords")) return builder.from_coordinates(indices("row"), indices("col"));
    if (kind != "coo") fail("the sparse format {} is unknown, or its array \"data\" is damaged", excerpt(kind));
    const std::vector<Index> both = indices("coords");
    const auto middle = both.begin() + std::ssize(both) / 2;
    return builder.from_coordinates({both.begin(), middle}, {middle, both.end()});
  }

  ZipArchive archive_;
  const ReadOptions& options_;
};

}  // namespace

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6"); }

MatrixData parse_npz(std::string_view bytes, const ReadOptions& options) { return Npz(bytes, options).read(); }

}  // namespace sdc::cli
