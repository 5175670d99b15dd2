// The members of a zip archive in memory. All that is unpacked of it may not exceed half the memory limit.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace sdc::cli {

class ZipArchive {
 public:
  // The bytes must outlive it.
  ZipArchive(std::string_view bytes, double memory_limit);

  const std::vector<std::string>& names() const { return names_; }
  // The member's first `most` bytes.
  std::string unpack(std::size_t member, std::size_t most = std::string::npos);

 private:
  std::shared_ptr<zip> archive_;
  std::vector<std::string> names_;
  double memory_limit_;
  std::size_t unpacked_ = 0;
};

}  // namespace sdc::cli
