#include "runtime/file.h"

#include <atomic>
#include <cerrno>
#include <system_error>

#include "runtime/error.h"

namespace sdc {
namespace {

[[noreturn]] void fail_io(const char* action, int code = errno) {
  if (code == ENOMEM) throw std::bad_alloc();
  fail(SDC_ERR_IO, "cannot ", action, ": ", std::generic_category().message(code));
}

void require_regular(const os::FileFacts& facts) {
  using Kind = os::FileFacts::Kind;
  if (facts.kind == Kind::kRegular) return;
  fail(SDC_ERR_IO, facts.kind == Kind::kFolder ? "it is a directory" : "it is a device, pipe or socket",
       ", not a file");
}

}  // namespace

InputFile::InputFile(const char* path) {
  os::FileFacts facts;
  file_.reset(os::open_to_read(path, facts));
  if (file_ == nullptr) fail_io("open the file");
  require_regular(facts);
  remaining_ = facts.bytes;
}

void InputFile::read(void* data, std::size_t size) {
  if (size > 0 && std::fread(data, 1, size, file_.get()) != size) {
    if (std::ferror(file_.get()) != 0) fail_io("read the file");
    fail(SDC_ERR_FORMAT, "the file was cut short while it was being read");
  }
  remaining_ -= static_cast<Index>(size);
}

ReplacementFile::TemporaryName::~TemporaryName() {
  if (!path.empty()) os::remove_file(path.c_str());
}

// Calls create(name), which is false on failure, until it finds a name that is not taken.
template <class Create>
void ReplacementFile::claim_name(const Create& create) {
  static std::atomic<unsigned> serial = 0;
  for (;;) {
    std::string name = text(target_.folder, "/.superdc-", os::process_id(), "-", serial++, ".tmp");
    if (create(name.c_str())) {
      temporary_.path = std::move(name);
      return;
    }
    if (errno != EEXIST) fail_io("create the file");
  }
}

ReplacementFile::ReplacementFile(const char* path) {
  if (*path == '\0') fail_io("create the file", ENOENT);
  os::FileFacts facts;
  const os::FileFacts* old = os::look_up(path, facts) ? &facts : nullptr;
  if (old != nullptr) {
    require_regular(facts);
    // Renaming would get round a file's protection.
    if (!os::may_write(path)) fail_io("replace the file");
  }
  if (!os::find_place(path, target_)) fail_io("create the file");
  file_.reset(os::create_unnamed_file(target_.folder.c_str(), old));
  if (file_ != nullptr) return;
  claim_name([&](const char* name) {
    file_.reset(os::create_file(name, old));
    return file_ != nullptr;
  });
}

void ReplacementFile::write(const void* data, std::size_t size) {
  if (size > allowed_bytes_) fail_io("write the file", EFBIG);
  allowed_bytes_ -= size;
  if (size > 0 && std::fwrite(data, 1, size, file_.get()) != size) fail_io("write the file");
}

void ReplacementFile::commit() {
  if (!os::write_to_disk(file_.get())) fail_io("write the file");
  if (temporary_.path.empty()) claim_name([&](const char* name) { return os::name_file(file_.get(), name); });
  if (std::fclose(file_.release()) != 0) fail_io("write the file");
  if (!os::replace_file(temporary_.path.c_str(), target_.path.c_str(), target_.folder.c_str()))
    fail_io("replace the file");
  temporary_.path.clear();
}

}  // namespace sdc
