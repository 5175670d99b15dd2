// An output that is either whole or absent.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "signals.h"

namespace sdc::cli {

// A regular file is written beside its place, and renamed by commit(); until then an old one stays as it was.
// Standard output ("-"), pipes and devices are written directly. Every failure names the file.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  bool is_stream() const { return !temporary_; }
  // Fails if the disk has less room than this.
  void require_space(double bytes) const;

  void write(std::string_view bytes);
  // In the fewest digits that read back exactly.
  void write(double value);
  // The whole content at once, from a function that fills `size` bytes. A regular file needs no memory for them.
  void write_whole(std::size_t size, const std::function<void(void*)>& fill);

  // Gets everything onto the disk, so that of all steps only the renaming is left to fail.
  void finish();
  void commit();

 private:
  void send(std::string_view bytes);
  void flush();
  [[noreturn]] void fail_with(int error) const;

  std::string name_, target_;
  std::optional<RemovedOnSignal> temporary_;
  int descriptor_ = -1;
  std::string buffer_;
};

// Whether two paths lead to one regular file, existing or not.
bool same_file(const std::string& first, const std::string& second);

}  // namespace sdc::cli
