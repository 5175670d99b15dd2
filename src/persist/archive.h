// Little-endian numbers and arrays: what factors are saved as.
#pragma once

#include <bit>
#include <cstddef>

#include "dense/matrix.h"
#include "runtime/error.h"

namespace sdc {

static_assert(std::endian::native == std::endian::little, "saved files hold the bytes of a little-endian machine");

class Writer {
 public:
  virtual ~Writer() = default;
  virtual void bytes(const void* data, std::size_t size) = 0;

  void integer(Index value) { bytes(&value, sizeof value); }
  void real(double value) { bytes(&value, sizeof value); }
  // Its length, then its elements.
  template <class Container>
  void array(const Container& values) {
    integer(std::ssize(values));
    if (!values.empty()) bytes(values.data(), bytes_of(values));
  }
  // Rows, columns, then the entries by column.
  template <class T>
  void matrix(const Matrix<T>& a) {
    integer(a.rows());
    integer(a.cols());
    if (!a.empty()) bytes(a.data(), a.bytes());
  }
};

// Trusts nothing: a length beyond the remaining bytes, a number out of range or a NaN is SDC_ERR_FORMAT.
class Reader {
 public:
  virtual ~Reader() = default;
  virtual void bytes(void* data, std::size_t size) = 0;
  virtual Index remaining() const = 0;

  static void expect(bool holds, const char* what) {
    if (!holds) fail(SDC_ERR_FORMAT, "the saved decomposition is damaged: bad ", what);
  }

  Index integer(Index least, Index most, const char* what) {
    Index value = 0;
    bytes(&value, sizeof value);
    expect(least <= value && value <= most, what);
    return value;
  }
  double real(const char* what) {
    double value = 0;
    elements(&value, 1, what);
    return value;
  }
  template <class Container>
  Container array(const char* what) {
    Container values(integer(0, remaining() / Index{sizeof(typename Container::value_type)}, what));
    elements(values.data(), std::ssize(values), what);
    return values;
  }
  // By sorting: a table of `order` flags could be far larger than the file.
  template <class Rows>
  Rows distinct_rows(Index order, const char* what) {
    auto rows = array<Rows>(what);
    Rows sorted = rows;
    std::sort(sorted.begin(), sorted.end());
    expect(sorted.empty() || (sorted.front() >= 0 && sorted.back() < order), what);
    expect(std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end(), what);
    return rows;
  }
  template <class T>
  Matrix<T> matrix(const char* what) {
    const Index rows = integer(0, kMaxOrder, what);
    const Index cols = integer(0, kMaxOrder, what);
    expect(rows * cols <= remaining() / Index{sizeof(T)}, what);
    auto a = Matrix<T>::uninitialized(rows, cols);
    elements(a.data(), rows * cols, what);
    return a;
  }

 private:
  template <class T>
  void elements(T* values, Index count, const char* what) {
    if (count > 0) bytes(values, count * sizeof(T));
    if constexpr (std::is_same_v<T, double> || kIsComplex<T>) {
      expect(std::all_of(values, values + count, [](T x) { return is_finite(x); }), what);
    }
  }
};

}  // namespace sdc
