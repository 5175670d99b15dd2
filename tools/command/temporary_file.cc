#include "temporary_file.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "failure.h"

namespace sdc::cli {

TemporaryFile::TemporaryFile(std::string_view bytes) {
  const char* given = std::getenv("TMPDIR");
  const std::string folder = given != nullptr && *given != '\0' ? given : "/tmp";
  std::string path = folder + "/superdc-XXXXXX";
  const int descriptor = mkstemp(path.data());
  int error = errno;
  if (descriptor >= 0) {
    name_.emplace(path);
    for (ssize_t count = 0; !bytes.empty() && (count = write(descriptor, bytes.data(), bytes.size())) > 0;) {
      bytes.remove_prefix(count);
    }
    error = errno;
    close(descriptor);
    if (bytes.empty()) return;
    unlink(path.c_str());
  }
  fail("cannot make a temporary copy in {}: {}", folder, std::strerror(error));
}

TemporaryFile::~TemporaryFile() { unlink(path()); }

}  // namespace sdc::cli
