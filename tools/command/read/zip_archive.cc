#include "read/zip_archive.h"

#include "failure.h"
#include "read/bytes.h"

#ifdef SUPERDC_HAVE_LIBZIP
#include <zip.h>
#endif

namespace sdc::cli {

#ifdef SUPERDC_HAVE_LIBZIP

ZipArchive::ZipArchive(std::string_view bytes, double memory_limit) : memory_limit_(memory_limit) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> finisher(&error, zip_error_fini);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip_t* opened = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  if (opened == nullptr) {
    zip_source_free(source);
    fail("the zip archive is damaged or cut short: {}", zip_error_strerror(&error));
  }
  archive_.reset(opened, zip_discard);
  for (Index k = 0; k < zip_get_num_entries(opened, 0); ++k) {
    const char* name = zip_get_name(opened, k, 0);
    names_.emplace_back(name != nullptr ? name : "");
  }
}

std::string ZipArchive::unpack(std::size_t member, std::size_t most) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), member, 0), zip_fclose);
  if (!file) fail("cannot unpack {}: {}", excerpt(names_[member]), zip_strerror(archive_.get()));
  // The size that the archive states is not believed.
  std::string bytes;
  std::vector<char> chunk(std::min<std::size_t>(most, 1 << 16));
  while (bytes.size() < most) {
    const Index count = zip_fread(file.get(), chunk.data(), chunk.size());
    if (count < 0) fail("{} is damaged: {}", excerpt(names_[member]), zip_file_strerror(file.get()));
    if (count == 0) break;
    check_size(unpacked_ += count, memory_limit_, "it unpacks to");
    bytes.append(chunk.data(), count);
  }
  return bytes;
}

#else

ZipArchive::ZipArchive(std::string_view /*bytes*/, double memory_limit) : memory_limit_(memory_limit) {
  fail("this is a zip archive, and the command was built without libzip; save the matrix as .npy or .mtx");
}

std::string ZipArchive::unpack(std::size_t /*member*/, std::size_t /*most*/) { return {}; }

#endif

}  // namespace sdc::cli
