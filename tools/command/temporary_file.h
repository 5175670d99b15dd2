// Files that do not outlive the command.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "signals.h"

namespace sdc::cli {

// Makes a file of a new name and returns its descriptor, or -1 with the cause in errno.
int create_temporary(const std::filesystem::path& folder, unsigned permissions, std::optional<RemovedOnSignal>& name);

// A private file in TMPDIR, for a program that cannot read from memory or from a pipe.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::string_view bytes);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  const char* path() const { return name_->path(); }

 private:
  std::optional<RemovedOnSignal> name_;
};

}  // namespace sdc::cli
