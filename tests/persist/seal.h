#pragma once

#include <zlib.h>

#include <cstdint>
#include <cstring>
#include <string>

namespace sdc::test {

// Gives the bytes of a saved file the right length and checksum, so that damage to them reaches the checks behind.
inline std::string sealed(std::string bytes) {
  const std::uint64_t size = bytes.size();
  if (size < 32) return bytes;
  std::memcpy(&bytes[16], &size, 8);
  const std::uint64_t checksum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), size - 8);
  std::memcpy(&bytes[size - 8], &checksum, 8);
  return bytes;
}

}  // namespace sdc::test
