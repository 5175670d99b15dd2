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

struct Refused {
  std::string bytes;
  const char* cause;
};

inline void expect_refused(const std::vector<Refused>& cases, const ReadOptions& options = kSquare,
                           const char* name = "-") {
  for (const auto& [bytes, cause] : cases) EXPECT_TRUE(mentions(refusal(bytes, options, name), cause));
}

}  // namespace sdc::cli
