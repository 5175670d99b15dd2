// What the caller expects of a file, and what a user can say about one that has several readings.
#pragma once

#include <functional>
#include <string>

#include "failure.h"

namespace sdc::cli {

enum class Answer { kDetect, kYes, kNo };

// How text holds a matrix. Freedoms are rows of node, freedom, node, freedom and value. A tridiagonal one has rows of
// index, diagonal entry and the entry to its right; or to its left; or that on the left first, and then the diagonal
// one. A bidiagonal one has the rows of the first kind, and nothing below its diagonal.
enum class TextLayout {
  kDetect,
  kDense,
  kTriplets,
  kFreedoms,
  kTridiagonal,
  kTridiagonalLeft,
  kTridiagonalSwapped,
  kBidiagonal
};

enum class Triangle { kBoth, kLower, kUpper };

inline bool lies_in(Triangle triangle, Index row, Index col) {
  return triangle == Triangle::kBoth || (triangle == Triangle::kLower ? row >= col : row <= col);
}

struct FileHints {
  char decimal = 0;  // '.', ',' or 0 to detect
  Answer header = Answer::kDetect;
  Answer row_labels = Answer::kDetect;
  TextLayout layout = TextLayout::kDetect;
  Triangle triangle = Triangle::kBoth;
  std::string variable{};                    // one array of several
  std::string variable_flag = "--variable";  // for messages
};

struct ReadOptions {
  bool square = true;  // a Hermitian matrix, as against any other, or an array of points or vectors
  double memory_limit = 0;
  FileHints hints{};
  // What is known of an array's shape, or 0. It tells labels from data.
  Index rows = 0, most_columns = 0;
  // Hears of a second reading that was passed over.
  std::function<void(const std::string&)> warn = [](const std::string&) {};
  // Of the file's name, such as ".mtx". It only settles doubts.
  std::string extension{};
  // A matrix of any shape, with no symmetry to tell its readings apart.
  bool general = false;

  bool named_mtx() const { return extension == ".mtx" || extension == ".mm"; }
  Triangle triangle() const { return square ? hints.triangle : Triangle::kBoth; }
};

}  // namespace sdc::cli
