#include "write/output_file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <utility>

#include "failure.h"
#include "resources.h"

namespace sdc::cli {
namespace {

constexpr std::size_t kBufferBytes = 1 << 16;
constexpr int kMostLinks = 40, kMostNames = 1000;

// With its final slash; empty for a bare name.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

// These name an open descriptor. Renaming over the file behind one would cut off whoever holds it.
bool names_descriptor(std::string_view path) { return path.starts_with("/dev/fd/") || path.starts_with("/proc/"); }

// Where writing to this path would land, even if nothing is there yet.
std::string follow_links(std::string path) {
  std::array<char, PATH_MAX> link{};
  for (int k = 0; k < kMostLinks && !names_descriptor(path); ++k) {
    const ssize_t length = readlink(path.c_str(), link.data(), link.size());
    if (length <= 0) break;
    path = (link[0] == '/' ? "" : folder_of(path)) + std::string(link.data(), length);
  }
  return path;
}

bool same_inode(const struct stat& a, const struct stat& b) { return a.st_dev == b.st_dev && a.st_ino == b.st_ino; }

// Standard output or standard error, if that is what the file is; otherwise -1.
int standard_descriptor(const struct stat& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat open {};
    if (fstat(descriptor, &open) == 0 && same_inode(open, file)) return descriptor;
  }
  return -1;
}

// No signal interrupts a wait for the disk, so this waits in short steps.
bool write_back(int descriptor) {
#ifdef SYNC_FILE_RANGE_WRITE
  constexpr off_t kStep = 1 << 24;
  const off_t size = lseek(descriptor, 0, SEEK_END);
  for (off_t at = 0; at + kStep < size; at += kStep) {
    if (sync_file_range(descriptor, at, kStep, SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER) == 0) continue;
    if (errno == EIO || errno == ENOSPC) return false;
    break;
  }
#endif
  return fsync(descriptor) == 0 || errno == EINVAL;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  struct stat old {};
  const bool exists = path != "-" && stat(path.c_str(), &old) == 0;
  if (path != "-" && !exists && errno != ENOENT) fail_with(errno);
  target_ = follow_links(path);
  if (const int standard = path == "-" ? STDOUT_FILENO : exists ? standard_descriptor(old) : -1; standard >= 0) {
    descriptor_ = dup(standard);
  } else if (names_descriptor(target_) || (exists && !S_ISREG(old.st_mode))) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_APPEND);
  } else if (!exists || access(path.c_str(), W_OK) == 0) {
    open_temporary();
    if (exists) fchmod(descriptor_, old.st_mode & 0777);
  }
  if (descriptor_ < 0) fail_with(errno);
}

void OutputFile::open_temporary() {
  static int made = 0;
  for (int k = 0; k < kMostNames && descriptor_ < 0; ++k) {
    temporary_.emplace(fmt::format("{}.superdc-{}-{}.tmp", folder_of(target_), getpid(), made++));
    descriptor_ = open(temporary_->path(), O_RDWR | O_CREAT | O_EXCL, 0666);
    if (descriptor_ < 0 && errno != EEXIST) break;
  }
  if (descriptor_ < 0) fail_with(errno);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_) unlink(temporary_->path());
}

void OutputFile::fail_with(int error) const {
  if (error == EPIPE) die_of(SIGPIPE);
  fail("{}: cannot write: {}", name_, std::strerror(error));
}

void OutputFile::require_space(double bytes) const {
  struct statvfs disk {};
  if (is_stream() || fstatvfs(descriptor_, &disk) != 0 || disk.f_blocks == 0) return;
  const double room = static_cast<double>(disk.f_bfree) * static_cast<double>(disk.f_frsize);
  if (bytes <= room) return;
  fail("{}: the file needs at least {}, but the disk has {} free", name_, bytes_text(bytes), bytes_text(room));
}

void OutputFile::send(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), std::min(bytes.size(), 16 * kBufferBytes));
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {  // the parent left its pipe non-blocking
      pollfd writable{descriptor_, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      fail_with(errno);
    }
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
  const auto form = value > -1e16 && value < 1e16
                        ? std::to_chars(digits.begin(), digits.end(), value)
                        : std::to_chars(digits.begin(), digits.end(), value, std::chars_format::scientific);
  write(std::string_view(digits.data(), form.ptr));
}

void OutputFile::write_whole(std::size_t size, const std::function<void(void*)>& fill) {
#ifndef __APPLE__  // which has no posix_fallocate
  if (!is_stream() && size > 0) {
    // Blocks are claimed first: on a full disk a write through the mapping would be a bus error.
    if (const int error = posix_fallocate(descriptor_, 0, static_cast<off_t>(size))) fail_with(error);
    void* mapped = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, 0);
    if (mapped != MAP_FAILED) {
      const auto unmap = [size](void* address) { munmap(address, size); };
      const std::unique_ptr<void, decltype(unmap)> mapping(mapped, unmap);
      return fill(mapped);
    }
  }
#endif
  std::string bytes(size, '\0');
  fill(bytes.data());
  write(bytes);
}

void OutputFile::finish() {
  if (descriptor_ < 0) return;
  flush();
  if (temporary_ && !write_back(descriptor_)) fail_with(errno);
  if (close(std::exchange(descriptor_, -1)) != 0) fail_with(errno);
}

void OutputFile::commit() {
  finish();
  if (temporary_ && std::rename(temporary_->path(), target_.c_str()) != 0) fail_with(errno);
  temporary_.reset();
}

bool same_file(const std::string& first, const std::string& second) {
  if (first.empty() || second.empty() || first == "-" || second == "-") return false;
  struct stat a {};
  struct stat b {};
  if (stat(first.c_str(), &a) == 0) return S_ISREG(a.st_mode) && stat(second.c_str(), &b) == 0 && same_inode(a, b);
  const std::string one = follow_links(first), other = follow_links(second);
  return one.substr(folder_of(one).size()) == other.substr(folder_of(other).size()) &&
         stat((folder_of(one) + ".").c_str(), &a) == 0 && stat((folder_of(other) + ".").c_str(), &b) == 0 &&
         same_inode(a, b);
}

}  // namespace sdc::cli
