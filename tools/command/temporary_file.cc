#include "temporary_file.h"

#include <cerrno>
#include <cstring>
#include <random>

#include "failure.h"
#include "system/system.h"

namespace sdc::cli {

int create_temporary(const std::filesystem::path& folder, unsigned permissions, std::optional<RemovedOnSignal>& name) {
  constexpr int kMostNames = 1000;
  // Others may share the folder, and must not be able to take the names beforehand.
  std::random_device random;
  for (int k = 0; k < kMostNames; ++k) {
    name.emplace((folder / fmt::format(".superdc-{:08x}{:08x}.tmp", random(), random())).string());
    if (const int descriptor = os::create_file(name->path(), permissions); descriptor >= 0) return descriptor;
    const int error = errno;
    name.reset();
    errno = error;
    if (error != EEXIST) break;
  }
  return -1;
}

TemporaryFile::TemporaryFile(std::string_view bytes) {
  const std::string folder = os::temporary_folder();
  const int descriptor = create_temporary(folder, 0600, name_);
  int error = errno;
  if (descriptor >= 0) {
    for (Index count = 0; !bytes.empty() && (count = os::write_some(descriptor, bytes)) >= 0;)
      bytes.remove_prefix(count);
    error = errno;
    close(descriptor);
    if (bytes.empty()) return;
    unlink(path());
  }
  fail("cannot make a temporary copy in {}: {}", folder, std::strerror(error));
}

TemporaryFile::~TemporaryFile() { unlink(path()); }

}  // namespace sdc::cli
