// The frame of a saved file: signature, version, length and checksum.
#include "persist/saved_format.h"

#include <zlib.h>

#include <utility>

#include "persist/saved_contents.h"
#include "runtime/context.h"

namespace sdc {
namespace {

// The first and last bytes show a transfer that clears the top bit or changes line ends.
using Signature = std::array<unsigned char, 8>;
constexpr Signature kEigenSignature{0x89, 'S', 'D', 'C', 'E', 'I', 'G', '\n'};
constexpr Signature kSvdSignature{0x89, 'S', 'D', 'C', 'S', 'V', 'D', '\n'};
template <class Result>
constexpr Signature kSignature = std::is_same_v<Result, Singular> ? kSvdSignature : kEigenSignature;
constexpr Index kNewestVersion = 5;
constexpr Index kHeaderBytes = 24;
constexpr Index kChecksumBytes = 8;

class Checksum {
 public:
  void add(const void* data, std::size_t size) {
    if (size > 0) value_ = crc32_z(value_, static_cast<const Bytef*>(data), size);
  }
  Index value() const { return static_cast<Index>(value_); }

 private:
  uLong value_ = 0;
};

// Calls pass(offset, length) on pieces of `size` bytes, and counts each byte as a unit of progress.
class Pacer {
 public:
  template <class Pass>
  void in_pieces(std::size_t size, const Pass& pass) {
    constexpr std::size_t kPiece = std::size_t{1} << 20;
    for (std::size_t done = 0; done < size; done += kPiece) {
      const std::size_t length = std::min(kPiece, size - done);
      pass(done, length);
      unreported_ += length;
      if (unreported_ >= kPiece) checkpoint(static_cast<double>(std::exchange(unreported_, 0)));
    }
  }

 private:
  std::size_t unreported_ = 0;
};

struct CountingWriter final : Writer {
  void bytes(const void* /*data*/, std::size_t size) override { count += static_cast<Index>(size); }

  Index count = 0;
};

struct SummingWriter final : Writer {
  explicit SummingWriter(Writer& to) : sink(to) {}
  void bytes(const void* data, std::size_t size) override {
    pacer.in_pieces(size, [&](std::size_t offset, std::size_t length) {
      const auto* piece = static_cast<const std::byte*>(data) + offset;
      sum.add(piece, length);
      sink.bytes(piece, length);
    });
  }

  Writer& sink;
  Checksum sum;
  Pacer pacer;
};

// Ends before the stored checksum.
struct SummingReader final : Reader {
  explicit SummingReader(Reader& from) : source(from) {}
  Index remaining() const override { return source.remaining() - kChecksumBytes; }
  void bytes(void* data, std::size_t size) override {
    expect(size <= static_cast<std::size_t>(remaining()), "length of a part");
    pacer.in_pieces(size, [&](std::size_t offset, std::size_t length) {
      auto* piece = static_cast<std::byte*>(data) + offset;
      source.bytes(piece, length);
      sum.add(piece, length);
    });
  }

  Reader& source;
  Checksum sum;
  Pacer pacer;
};

Index any_integer(Reader& in) {
  Index value = 0;
  in.bytes(&value, sizeof value);
  return value;
}

// Returns the version.
Index read_header(Reader& in, Index size, const Signature& expected) {
  Signature signature{};
  in.bytes(signature.data(), signature.size());
  if (signature != kEigenSignature && signature != kSvdSignature)
    fail(SDC_ERR_FORMAT, "this is not a saved decomposition: the signature is missing");
  if (signature != expected) {
    fail(SDC_ERR_FORMAT, signature == kSvdSignature ? "this is a saved SVD, and not eigenpairs"
                                                    : "these are saved eigenpairs, and not an SVD");
  }
  const Index version = in.integer(1, std::numeric_limits<Index>::max(), "version");
  if (version > kNewestVersion) {
    fail(SDC_ERR_FORMAT, "the saved decomposition has format ", version, ", but this release reads only up to format ",
         kNewestVersion, "; use a newer superdc");
  }
  if (const Index stated = any_integer(in); stated != size) {
    fail(SDC_ERR_FORMAT, "the saved decomposition is ", size < stated ? "cut short" : "damaged", ": it has ", size,
         " bytes, but its header says ", stated);
  }
  return version;
}

}  // namespace

template <class Result>
Index saved_size(const Result& result) {
  CountingWriter counter;
  write_contents(result, counter);
  return kHeaderBytes + counter.count + kChecksumBytes;
}

template <class Result>
void write_decomposition(const Result& result, Writer& sink) {
  const Index size = saved_size(result);
  begin_stage("saving", static_cast<double>(size));
  SummingWriter out(sink);
  out.bytes(kSignature<Result>.data(), kSignature<Result>.size());
  out.integer(version_needed(result));
  out.integer(size);
  write_contents(result, out);
  sink.integer(out.sum.value());
}

template <class Result>
Result read_decomposition(Reader& source) {
  const Index size = source.remaining();
  if (size < kHeaderBytes + kChecksumBytes) {
    fail(SDC_ERR_FORMAT, size, " bytes are too few for a saved decomposition");
  }
  begin_stage("loading", static_cast<double>(size));
  SummingReader in(source);
  const Index version = read_header(in, size, kSignature<Result>);
  Result result;
  read_contents(in, version, result);
  Reader::expect(in.remaining() == 0, "length of the contents");
  Reader::expect(any_integer(source) == in.sum.value(), "checksum");
  return result;
}

template Index saved_size(const Decomposition&);
template void write_decomposition(const Decomposition&, Writer&);
template Decomposition read_decomposition(Reader&);
template Index saved_size(const Singular&);
template void write_decomposition(const Singular&, Writer&);
template Singular read_decomposition(Reader&);

}  // namespace sdc
