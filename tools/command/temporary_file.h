// A private file in TMPDIR, for a program that cannot read from memory or from a pipe.
#pragma once

#include <optional>
#include <string_view>

#include "signals.h"

namespace sdc::cli {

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
