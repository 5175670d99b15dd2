// Files as sources and sinks of bytes. A failure of the system is SDC_ERR_IO; messages leave out the path.
#pragma once

#include <cstdio>
#include <memory>
#include <string>

#include "runtime/system/system.h"
#include "runtime/types.h"

namespace sdc {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

class InputFile {
 public:
  // Of a regular file, whose size bounds every length in it.
  explicit InputFile(const char* path);

  void read(void* data, std::size_t size);
  Index remaining() const { return remaining_; }

 private:
  File file_;
  Index remaining_ = 0;
};

// Writes a new file in the same folder, which takes the place of `path` only in commit(). A symbolic link is followed,
// and an old file passes on its permissions.
class ReplacementFile {
 public:
  explicit ReplacementFile(const char* path);

  void write(const void* data, std::size_t size);
  void commit();

 private:
  // Removes the file, unless the name has been cleared.
  struct TemporaryName {
    TemporaryName() = default;
    TemporaryName(const TemporaryName&) = delete;
    TemporaryName& operator=(const TemporaryName&) = delete;
    ~TemporaryName();

    std::string path;
  };

  template <class Create>
  void claim_name(const Create& create);

  os::Place target_;
  TemporaryName temporary_;
  File file_;
  std::uint64_t allowed_bytes_ = os::file_size_limit();
};

}  // namespace sdc
