// What the tests of the readers share.
#pragma once

#include "folder.h"
#include "read/asymmetry.h"

namespace sdc::cli {

using namespace std::string_literals;
using Numbers = std::vector<double>;

inline const ReadOptions kSquare{true, kAmpleMemory}, kArray{false, kAmpleMemory};
inline const std::string kBanner = "%%MatrixMarket matrix coordinate real symmetric\n";
// Each of these is [2.5 -1; -1 4].
inline const Numbers kSample{2.5, -1, -1, 4};
inline const std::string kMtx = kBanner + "2 2 3\n1 1 2.5\n2 1 -1\n2 2 4\n", kDat = "2\n1 2.5 -1\n2 4 0\n",
                         kCsv = "2.5,-1\n-1,4\n";

// [2.5 -1 0; -1 4 0.5; 0 0.5 7], and [1 2-i; 2+i 3].
inline const Numbers kThree{2.5, -1, 0, -1, 4, 0.5, 0, 0.5, 7}, kComplex{1, 0, 2, 1, 2, -1, 3, 0};

// kSample again, in Harwell-Boeing's format and as a finite-element program exports it.
inline const std::string kRsa =
                             "Two springs\n3 1 1 1 0\nRSA 2 2 3 0\n(3I2) (3I2) (3E12.0)\n 1 3 4\n 1 2 2\n         2.5  "
                             "        -1           4\n",
                         kFreedoms = "7,1, 7,1, 2.5\n7,3, 7,1, -1\n7,3, 7,3, 4\n";

// The entries by column, with complex ones as pairs.
inline Numbers entries(const std::string& bytes, const ReadOptions& options = kSquare, const char* name = "-") {
  try {
    return to_dense(parse_matrix(bytes, name, options), kAmpleMemory).values.parts;
  } catch (const Failure& failure) {
    ADD_FAILURE() << failure.what() << " in: " << bytes;
    return {};
  }
}

inline std::string refusal(const std::string& bytes, const ReadOptions& options = kSquare, const char* name = "-") {
  try {
    MatrixData data = parse_matrix(bytes, name, options);
    if (options.square) take_hermitian_part(data, options);
  } catch (const Failure& failure) {
    return failure.what();
  }
  return "accepted: " + bytes;
}

inline ReadOptions hinted(FileHints hints, bool square = true) { return {square, kAmpleMemory, std::move(hints)}; }

struct Reading {
  Numbers entries;
  std::string warning;
};

inline Reading reading(const std::string& text, ReadOptions options, const char* name = "-") {
  Reading found;
  options.warn = [&](const std::string& warning) { found.warning += warning; };
  MatrixData data = parse_matrix(text, name, options);
  if (options.square) take_hermitian_part(data, options);
  found.entries = to_dense(data, kAmpleMemory).values.parts;
  return found;
}

inline void expect_read(const std::vector<std::string>& texts, const Numbers& right,
                        const ReadOptions& options = kSquare, const char* naming = nullptr, const char* name = "-") {
  for (const std::string& text : texts) {
    SCOPED_TRACE(text);
    Reading found;
    EXPECT_NO_THROW(found = reading(text, options, name)) << refusal(text, options, name);
    EXPECT_EQ(found.entries, right);
    EXPECT_TRUE(naming != nullptr ? mentions(found.warning, naming) : testing::AssertionResult(found.warning.empty()))
        << found.warning;
  }
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

struct Refused {
  std::string bytes;
  const char* cause;
};

inline void expect_refused(const std::vector<Refused>& cases, const ReadOptions& options = kSquare,
                           const char* name = "-") {
  for (const auto& [bytes, cause] : cases) EXPECT_TRUE(mentions(refusal(bytes, options, name), cause));
}

}  // namespace sdc::cli
