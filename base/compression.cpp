#include "base/compression.hpp"

#include <brotli/decode.h>
#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <memory>
#include <span>

#include "base/checkpoint.hpp"

namespace wend {
namespace {

enum class Progress { going, finished, damaged, needs_too_much };

/// Twice what `xz -9` needs, and the same as Zstandard's own bound.
constexpr std::size_t max_decoder_memory = std::size_t{128} << 20U;

/// zlib, libbz2 and liblzma have streams of one shape. This runs `step` on one, and advances both buffers.
template <class Stream, class Step>
auto advance(Stream& stream, std::string_view& in, std::span<char>& out, Step step) {
  const auto offered = static_cast<unsigned>(std::min<std::size_t>(in.size(), 1U << 30U));
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = offered;
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = static_cast<unsigned>(out.size());
  const auto status = step();
  in.remove_prefix(offered - stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

Progress progress_of(bool finished, bool going) {
  if (finished) return Progress::finished;
  return going ? Progress::going : Progress::damaged;
}

/// zlib tells its three framings by the sign and the size of `window_bits`.
template <int window_bits>
struct Inflate {
  static constexpr std::string_view name = window_bits > MAX_WBITS ? "gzip" : "deflate";
  Inflate() { inflateInit2(&stream, window_bits); }
  ~Inflate() { inflateEnd(&stream); }
  Progress step(std::string_view& in, std::span<char>& out) {
    const int status = advance(stream, in, out, [this] { return inflate(&stream, Z_NO_FLUSH); });
    return progress_of(status == Z_STREAM_END, status == Z_OK || status == Z_BUF_ERROR);
  }
  z_stream stream{};
};

struct Bzip2 {
  static constexpr std::string_view name = "bzip2";
  Bzip2() { BZ2_bzDecompressInit(&stream, 0, 0); }
  ~Bzip2() { BZ2_bzDecompressEnd(&stream); }
  Progress step(std::string_view& in, std::span<char>& out) {
    const int status = advance(stream, in, out, [this] { return BZ2_bzDecompress(&stream); });
    return progress_of(status == BZ_STREAM_END, status == BZ_OK);
  }
  bz_stream stream{};
};

struct Xz {
  static constexpr std::string_view name = "xz";
  Xz() : ready(lzma_stream_decoder(&stream, max_decoder_memory, 0) == LZMA_OK) {}
  ~Xz() { lzma_end(&stream); }
  Progress step(std::string_view& in, std::span<char>& out) {
    if (!ready) return Progress::damaged;
    const lzma_ret status = advance(stream, in, out, [this] { return lzma_code(&stream, LZMA_RUN); });
    if (status == LZMA_MEMLIMIT_ERROR) return Progress::needs_too_much;
    return progress_of(status == LZMA_STREAM_END, status == LZMA_OK || status == LZMA_BUF_ERROR);
  }
  lzma_stream stream{};
  bool ready;
};

struct Zstandard {
  static constexpr std::string_view name = "Zstandard";
  Progress step(std::string_view& in, std::span<char>& out) const {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream.get(), &to, &from);
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge) return Progress::needs_too_much;
    return progress_of(status == 0, ZSTD_isError(status) == 0);
  }
  std::unique_ptr<ZSTD_DStream, decltype(&ZSTD_freeDStream)> stream{ZSTD_createDStream(), ZSTD_freeDStream};
};

struct Brotli {
  static constexpr std::string_view name = "Brotli";
  Progress step(std::string_view& in, std::span<char>& out) const {
    const auto* from = reinterpret_cast<const std::uint8_t*>(in.data());
    auto* to = reinterpret_cast<std::uint8_t*>(out.data());
    std::size_t unread = in.size();
    std::size_t room = out.size();
    const auto status = BrotliDecoderDecompressStream(state.get(), &unread, &from, &room, &to, nullptr);
    in.remove_prefix(in.size() - unread);
    out = out.last(room);
    return progress_of(status == BROTLI_DECODER_RESULT_SUCCESS, status != BROTLI_DECODER_RESULT_ERROR);
  }
  std::unique_ptr<BrotliDecoderState, decltype(&BrotliDecoderDestroyInstance)> state{
      BrotliDecoderCreateInstance(nullptr, nullptr, nullptr), BrotliDecoderDestroyInstance};
};

std::optional<Compression> compression_of(std::string_view bytes) {
  if (bytes.starts_with("\x1F\x8B")) return Compression::gzip;
  if (bytes.size() > 4 && bytes.starts_with("BZh") && (bytes[4] == '\x31' || bytes[4] == '\x17'))
    return Compression::bzip2;
  if (bytes.starts_with("\xFD\x37zXZ")) return Compression::xz;
  // The second is the skippable frame that pzstd writes before each of its own.
  if (bytes.starts_with("\x28\xB5\x2F\xFD") || bytes.starts_with("\x50\x2A\x4D\x18")) return Compression::zstandard;
  return std::nullopt;
}

/// Reads one member after another, since parallel compressors and `cat` make files of several.
template <class Codec>
class Members final : public Decompressor {
 public:
  bool feed(std::string_view bytes, const Sink& sink) override {
    std::array<char, 16384> block;
    for (bool has_more_output = false; !bytes.empty() || has_more_output;) {
      if (progress_ == Progress::finished) {
        bytes.remove_prefix(std::min(bytes.find_first_not_of('\0'), bytes.size()));
        if (bytes.empty()) break;
        codec_.emplace();
        follows_the_end_ = !compression_of(bytes);
      }
      checkpoint(great_effort);
      std::span<char> room(block);
      progress_ = codec_->step(bytes, room);
      const std::string_view made(block.data(), block.size() - room.size());
      follows_the_end_ = follows_the_end_ && made.empty();
      if ((!made.empty() && !sink(made)) || progress_ > Progress::finished) return false;
      has_more_output = !made.empty();
    }
    return true;
  }

  [[nodiscard]] std::optional<Error> fault() const override {
    if (progress_ == Progress::finished) return std::nullopt;
    if (progress_ == Progress::needs_too_much) {
      return Error{fmt::format("the {} data needs more memory than the limit of {} MiB", Codec::name,
                               max_decoder_memory >> 20U)};
    }
    if (follows_the_end_) return Error{fmt::format("other bytes follow the {} data", Codec::name)};
    return Error{fmt::format("the {} data is {}", Codec::name, progress_ == Progress::going ? "cut short" : "damaged")};
  }

 private:
  std::optional<Codec> codec_{std::in_place};
  Progress progress_ = Progress::going;
  bool follows_the_end_ = false;  ///< What came after a whole member has not shown itself to be another.
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::make(Compression compression) {
  switch (compression) {
    case Compression::gzip:
      return std::make_unique<Members<Inflate<16 + MAX_WBITS>>>();
    case Compression::zlib:
      return std::make_unique<Members<Inflate<MAX_WBITS>>>();
    case Compression::deflate:
      return std::make_unique<Members<Inflate<-MAX_WBITS>>>();
    case Compression::brotli:
      return std::make_unique<Members<Brotli>>();
    case Compression::bzip2:
      return std::make_unique<Members<Bzip2>>();
    case Compression::xz:
      return std::make_unique<Members<Xz>>();
    default:
      return std::make_unique<Members<Zstandard>>();
  }
}

std::optional<Unpacked> decompress(std::string_view bytes, std::size_t max_size) {
  const std::optional<Compression> compression = compression_of(bytes);
  if (!compression) return std::nullopt;
  const std::unique_ptr<Decompressor> decompressor = Decompressor::make(*compression);
  std::string text;
  bool fits = true;
  decompressor->feed(bytes, [&](std::string_view piece) {
    fits = piece.size() <= max_size - text.size();
    if (fits) text += piece;
    return fits;
  });
  if (fits) return Unpacked{std::move(text), decompressor->fault()};
  return Unpacked{{}, Error{fmt::format("larger than the size limit of {} bytes after decompression", max_size)}};
}

}  // namespace wend
