#include "runtime/file.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "runtime/error.h"

namespace sdc {
namespace {

constexpr int kMostLinks = 40;

[[noreturn]] void fail_io(const char* action, int code = errno) {
  if (code == ENOMEM) throw std::bad_alloc();
  fail(SDC_ERR_IO, "cannot ", action, ": ", std::generic_category().message(code));
}

void require_regular(const struct stat& status) {
  if (S_ISREG(status.st_mode)) return;
  fail(SDC_ERR_IO, S_ISDIR(status.st_mode) ? "it is a directory" : "it is a device, pipe or socket", ", not a file");
}

File adopt(int descriptor, const char* mode, const char* action) {
  if (descriptor < 0) fail_io(action);
  File file(fdopen(descriptor, mode));
  if (file == nullptr) {
    const int code = errno;
    close(descriptor);
    fail_io(action, code);
  }
  return file;
}

// The last link may dangle.
std::filesystem::path follow_links(std::filesystem::path path) {
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) return path;
    path = path.parent_path() / next;
  }
  fail_io("create the file", ELOOP);
}

// A file without a name leaves nothing behind if the process is killed. Naming it later takes /proc.
int open_unnamed([[maybe_unused]] const std::string& folder, [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  if (access("/proc/self/fd", X_OK) == 0) return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
#endif
  return -1;
}

}  // namespace

// Without O_NONBLOCK, opening a pipe would wait for a writer.
InputFile::InputFile(const char* path)
    : file_(adopt(open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC), "rb", "open the file")) {
  struct stat status {};
  if (fstat(fileno(file_.get()), &status) != 0) fail_io("read the file");
  require_regular(status);
  remaining_ = status.st_size;
}

void InputFile::read(void* data, std::size_t size) {
  if (size > 0 && std::fread(data, 1, size, file_.get()) != size) {
    if (std::ferror(file_.get()) != 0) fail_io("read the file");
    fail(SDC_ERR_FORMAT, "the file was cut short while it was being read");
  }
  remaining_ -= static_cast<Index>(size);
}

ReplacementFile::TemporaryName::~TemporaryName() {
  if (!path.empty()) unlink(path.c_str());
}

// Calls create(name), which returns a negative number on failure, until it finds a name that is not taken.
template <class Create>
int ReplacementFile::claim_name(const Create& create) {
  static std::atomic<unsigned> serial = 0;
  for (;;) {
    std::string name = text(folder_, "/.superdc-", getpid(), "-", serial++, ".tmp");
    if (const int result = create(name.c_str()); result >= 0) {
      temporary_.path = std::move(name);
      return result;
    }
    if (errno != EEXIST) fail_io("create the file");
  }
}

ReplacementFile::ReplacementFile(const char* path) {
  if (*path == '\0') fail_io("create the file", ENOENT);
  struct stat old {};
  const bool replaces = stat(path, &old) == 0;
  if (replaces) {
    require_regular(old);
    // Renaming would get round a file's protection.
    if (faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0) fail_io("replace the file");
  }
  const std::filesystem::path target = follow_links(path);
  target_ = target.string();
  folder_ = target.has_parent_path() ? target.parent_path().string() : ".";

  const mode_t mode = replaces ? old.st_mode & 0777U : 0666U;
  int descriptor = open_unnamed(folder_, mode);
  if (descriptor < 0) {
    descriptor =
        claim_name([&](const char* name) { return open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode); });
  }
  file_ = adopt(descriptor, "wb", "create the file");
  // This only restores what the umask took, so a file system without permissions may refuse.
  if (replaces) fchmod(descriptor, mode);
  // Writing past this limit raises a signal that ends the process.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0) allowed_bytes_ = limit.rlim_cur;
}

void ReplacementFile::write(const void* data, std::size_t size) {
  if (size > allowed_bytes_) fail_io("write the file", EFBIG);
  allowed_bytes_ -= size;
  if (size > 0 && std::fwrite(data, 1, size, file_.get()) != size) fail_io("write the file");
}

void ReplacementFile::commit() {
  const int descriptor = fileno(file_.get());
  // EINVAL: the file system has no way to synchronise.
  if (std::fflush(file_.get()) != 0 || (fsync(descriptor) != 0 && errno != EINVAL)) fail_io("write the file");
  if (temporary_.path.empty()) {
    const std::string unnamed = text("/proc/self/fd/", descriptor);
    claim_name([&](const char* name) { return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW); });
  }
  if (std::fclose(file_.release()) != 0) fail_io("write the file");
  if (std::rename(temporary_.path.c_str(), target_.c_str()) != 0) fail_io("replace the file");
  temporary_.path.clear();
  // The new file is in place whether or not its name reaches the disk now.
  if (const int folder = open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
}

}  // namespace sdc
