#include "write/output_file.h"

#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <memory>
#include <utility>

#include "failure.h"
#include "resources.h"
#include "system/system.h"
#include "temporary_file.h"

namespace sdc::cli {
namespace {

constexpr std::size_t kBufferBytes = 1 << 16;

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

bool are_one(const std::optional<os::FileFacts>& a, const std::optional<os::FileFacts>& b) {
  return a && b && a->identity == b->identity;
}

// Standard output or standard error, if that is what the file is; otherwise -1.
int standard_descriptor(const std::optional<os::FileFacts>& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (are_one(os::facts_of(descriptor), file)) return descriptor;
  }
  return -1;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  const auto old = path == "-" ? std::nullopt : os::facts_of(path);
  if (path != "-" && !old && errno != ENOENT) fail_with(errno);
  target_ = os::follow_links(path);
  if (const int standard = path == "-" ? STDOUT_FILENO : standard_descriptor(old); standard >= 0) {
    descriptor_ = dup(standard);
  } else if (os::names_stream(target_) || (old && !old->is_regular)) {
    descriptor_ = os::open_to_append(path);
  } else if (!old || access(path.c_str(), W_OK) == 0) {
    descriptor_ = create_temporary(folder_of(target_), 0666, temporary_);
    if (old && descriptor_ >= 0) os::set_permissions(descriptor_, old->permissions);
  }
  if (descriptor_ < 0) fail_with(errno);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_) unlink(temporary_->path());
}

void OutputFile::fail_with(int error) const {
  if (error == EPIPE) os::end_for_closed_pipe();
  fail("{}: cannot write: {}", name_, std::strerror(error));
}

void OutputFile::require_space(double bytes) const {
  if (is_stream()) return;
  std::error_code unknown;
  const std::filesystem::space_info disk = std::filesystem::space(folder_of(target_), unknown);
  if (unknown || disk.capacity == 0) return;
  const auto room = static_cast<double>(disk.free);
  if (bytes <= room) return;
  fail("{}: the file needs at least {}, but the disk has {} free", name_, bytes_text(bytes), bytes_text(room));
}

void OutputFile::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const Index count = os::write_some(descriptor_, bytes.substr(0, 16 * kBufferBytes));
    if (count < 0) fail_with(errno);
    bytes.remove_prefix(count);
  }
}

void OutputFile::flush() {
  send(buffer_);
  buffer_.clear();
}

void OutputFile::write(std::string_view bytes) {
  if (buffer_.size() + bytes.size() > kBufferBytes) flush();
  if (bytes.size() > kBufferBytes) {
    send(bytes);
  } else {
    buffer_ += bytes;
  }
}

void OutputFile::write(double value) {
  std::array<char, 32> digits;
  // Left to choose, to_chars prints all the digits of a large whole number.
  const auto form = value > -1e16 && value < 1e16 ? std::to_chars(digits.data(), digits.data() + digits.size(), value)
                                                  : std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                                                  std::chars_format::scientific);
  write(std::string_view(digits.data(), form.ptr));
}

void OutputFile::write_whole(std::size_t size, const std::function<void(void*)>& fill) {
  if (!is_stream() && size > 0) {
    const auto unmap = [size](void* address) { os::unmap(address, size); };
    const std::unique_ptr<void, decltype(unmap)> mapping(os::map_new_file(descriptor_, size), unmap);
    if (mapping) return fill(mapping.get());
    if (errno != 0) fail_with(errno);
  }
  std::string bytes(size, '\0');
  fill(bytes.data());
  write(bytes);
}

void OutputFile::finish() {
  if (descriptor_ < 0) return;
  flush();
  if (temporary_ && !os::write_to_disk(descriptor_)) fail_with(errno);
  if (close(std::exchange(descriptor_, -1)) != 0) fail_with(errno);
}

void OutputFile::commit() {
  finish();
  if (temporary_ && !os::replace_file(temporary_->path(), target_.c_str())) fail_with(errno);
  temporary_.reset();
}

bool same_file(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty() || first == "-" || second == "-") return false;
  if (const auto facts = os::facts_of(first)) return facts->is_regular && are_one(facts, os::facts_of(second));
  const std::filesystem::path one = os::follow_links(first), other = os::follow_links(second);
  return one.filename() == other.filename() &&
         are_one(os::facts_of(folder_of(one).string()), os::facts_of(folder_of(other).string()));
}

}  // namespace sdc::cli
