// An empty folder of a test's own.
#pragma once

#include <filesystem>
#include <random>
#include <string>

namespace sdc::test {

// As the library and the command take a path on every system.
inline std::string utf8(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

class Folder {
 public:
  Folder() { std::filesystem::create_directory(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }
  std::string file() const { return utf8(path_ / "saved.sdc"); }
  std::ptrdiff_t entries() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::filesystem::path path_ =
      std::filesystem::temp_directory_path() / ("superdc-test-" + std::to_string(std::random_device()()));
};

}  // namespace sdc::test
