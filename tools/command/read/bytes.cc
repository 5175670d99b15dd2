#include "read/bytes.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <vector>

#include "failure.h"
#include "resources.h"
#include "system/system.h"

namespace sdc::cli {
namespace {

constexpr std::size_t kChunk = 1 << 16;

}  // namespace

void check_size(double size, double memory_limit, const char* what) {
  if (size <= memory_limit / 2) return;
  fail("{} more than {}, half the memory limit", what, bytes_text(memory_limit / 2));
}

std::string read_bytes(const std::string& path, double memory_limit) {
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : os::open_to_read(path);
  if (descriptor < 0) fail("cannot open it: {}", std::strerror(errno));
  return read_and_close(descriptor, memory_limit);
}

std::string read_and_close(int descriptor, double memory_limit) {
  const std::unique_ptr<int, void (*)(int*)> closer(&descriptor, [](int* opened) { close(*opened); });

  std::string bytes;
  if (const auto facts = os::facts_of(descriptor); facts && facts->is_regular) {
    check_size(facts->bytes, memory_limit, "it holds");
    bytes.reserve(facts->bytes);
  }
  std::vector<char> chunk(kChunk);
  while (const Index count = read(descriptor, chunk.data(), chunk.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail("cannot read it: {}", std::strerror(errno));
    check_size(bytes.size() + count, memory_limit, "it holds");
    bytes.append(chunk.data(), count);
  }
  return bytes;
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

std::string gunzip(std::string_view bytes, double memory_limit) {
  std::string out;
  // Further members may follow (cat a.gz b.gz), or zero padding.
  while (bytes.find_first_not_of('\0') != std::string_view::npos) {
    const bool ended = unpack_stream(bytes, Wrapper::kGzip, [&](std::string_view piece) {
      check_size(out.size() + piece.size(), memory_limit, "it unpacks to");
      out += piece;
    });
    if (!ended) fail("the gzip data is cut short");
  }
  return out;
}

bool unpack_stream(std::string_view& bytes, Wrapper wrapper, const std::function<void(std::string_view)>& take) {
  constexpr int kGzipWrapper = 16;
  const char* name = wrapper == Wrapper::kGzip ? "gzip" : "compressed";
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + (wrapper == Wrapper::kGzip ? kGzipWrapper : 0)) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ender(&stream, inflateEnd);

  std::vector<char> chunk(kChunk);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    const std::size_t offered = std::min(bytes.size(), kChunk);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = kChunk;
    status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_BUF_ERROR) return false;
    if (status != Z_OK && status != Z_STREAM_END) {
      fail("the {} data is damaged: {}", name, stream.msg != nullptr ? stream.msg : "unknown cause");
    }
    bytes.remove_prefix(offered - stream.avail_in);
    take({chunk.data(), kChunk - stream.avail_out});
  }
  return true;
}

}  // namespace sdc::cli
