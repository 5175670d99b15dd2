// A test that works in an empty folder of its own.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <set>
#include <string>

#include "read/bytes.h"
#include "read/read_matrix.h"
#include "support/folder.h"

namespace sdc::cli {

inline constexpr double kAmpleMemory = 1e9;

class InFolder : public ::testing::Test {
 protected:
  using Names = std::set<std::string>;

  void SetUp() override { std::filesystem::current_path(folder_.path()); }
  void TearDown() override { std::filesystem::current_path(before_); }

  static void put(const std::string& name, const std::string& bytes) { std::ofstream(name, std::ios::binary) << bytes; }
  static std::string get(const std::string& name) { return read_bytes(name, kAmpleMemory); }
  static Dense array(const std::string& name) {
    return to_dense(read_matrix(name, {false, kAmpleMemory}), kAmpleMemory);
  }
  static Names names() {
    Names found;
    for (const auto& entry : std::filesystem::directory_iterator("."))
      found.insert(test::utf8(entry.path().filename()));
    return found;
  }

 private:
  std::filesystem::path before_ = std::filesystem::current_path();
  test::Folder folder_;
};

inline ::testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << text.substr(0, 2000);
}

}  // namespace sdc::cli
