// From a path to the bytes of the content. Neither a file nor what it unpacks to may exceed half the memory limit.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace sdc::cli {

// "-" is standard input.
std::string read_bytes(const std::string& path, double memory_limit);
std::string read_and_close(int descriptor, double memory_limit);

// Fails if the size is over the limit. `what` is such as "it holds".
void check_size(double size, double memory_limit, const char* what);

bool is_gzip(std::string_view bytes);
std::string gunzip(std::string_view bytes, double memory_limit);

enum class Wrapper { kGzip, kZlib };
// Hands over one deflate stream piece by piece, verifies its checksum, and leaves `bytes` after it.
// False if the bytes run out before the stream ends.
[[nodiscard]] bool unpack_stream(std::string_view& bytes, Wrapper wrapper,
                                 const std::function<void(std::string_view)>& take);

}  // namespace sdc::cli
