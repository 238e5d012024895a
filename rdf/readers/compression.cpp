#include "rdf/readers/compression.hpp"

#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <memory>
#include <span>
#include <vector>

namespace wend::rdf {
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

struct Gzip {
  static constexpr std::string_view name = "gzip";
  static bool starts(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }
  Gzip() { inflateInit2(&stream, 16 + MAX_WBITS); }
  ~Gzip() { inflateEnd(&stream); }
  Progress step(std::string_view& in, std::span<char>& out) {
    const int status = advance(stream, in, out, [this] { return inflate(&stream, Z_NO_FLUSH); });
    return progress_of(status == Z_STREAM_END, status == Z_OK);
  }
  z_stream stream{};
};

struct Bzip2 {
  static constexpr std::string_view name = "bzip2";
  static bool starts(std::string_view bytes) {
    return bytes.size() > 4 && bytes.starts_with("BZh") && (bytes[4] == '\x31' || bytes[4] == '\x17');
  }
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
  static bool starts(std::string_view bytes) { return bytes.starts_with("\xFD\x37zXZ"); }
  Xz() : ready(lzma_stream_decoder(&stream, max_decoder_memory, 0) == LZMA_OK) {}
  ~Xz() { lzma_end(&stream); }
  Progress step(std::string_view& in, std::span<char>& out) {
    if (!ready) return Progress::damaged;
    const lzma_ret status = advance(stream, in, out, [this] { return lzma_code(&stream, LZMA_RUN); });
    if (status == LZMA_MEMLIMIT_ERROR) return Progress::needs_too_much;
    return progress_of(status == LZMA_STREAM_END, status == LZMA_OK);
  }
  lzma_stream stream{};
  bool ready;
};

struct Zstandard {
  static constexpr std::string_view name = "Zstandard";
  /// The second is the skippable frame that pzstd writes before each of its own.
  static bool starts(std::string_view bytes) {
    return bytes.starts_with("\x28\xB5\x2F\xFD") || bytes.starts_with("\x50\x2A\x4D\x18");
  }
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

/// Reads one member after another, since parallel compressors and `cat` make files of several.
template <class Codec>
Unpacked unpack_members(std::string_view in, std::size_t max_size) {
  Unpacked unpacked;
  std::vector<char> block(65536);
  while (Codec::starts(in)) {
    Codec codec;
    for (Progress progress = Progress::going; progress != Progress::finished;) {
      std::span<char> room(block);
      const std::size_t unread = in.size();
      progress = codec.step(in, room);
      const std::size_t made = block.size() - room.size();
      if (made > max_size - unpacked.bytes.size()) {
        return {{}, Error{fmt::format("larger than the size limit of {} bytes after decompression", max_size)}};
      }
      unpacked.bytes.append(block.data(), made);
      if (progress == Progress::needs_too_much) {
        unpacked.error = Error{fmt::format("the {} data needs more memory than the limit of {} MiB", Codec::name,
                                           max_decoder_memory >> 20U)};
        return unpacked;
      }
      if (progress == Progress::damaged || (progress == Progress::going && made == 0 && in.size() == unread)) {
        unpacked.error = Error{fmt::format("the {} data is {}", Codec::name, in.empty() ? "cut short" : "damaged")};
        return unpacked;
      }
    }
    in.remove_prefix(std::min(in.find_first_not_of('\0'), in.size()));
  }
  if (!in.empty()) unpacked.error = Error{fmt::format("other bytes follow the {} data", Codec::name)};
  return unpacked;
}

}  // namespace

std::optional<Unpacked> decompress(std::string_view bytes, std::size_t max_size) {
  if (Gzip::starts(bytes)) return unpack_members<Gzip>(bytes, max_size);
  if (Bzip2::starts(bytes)) return unpack_members<Bzip2>(bytes, max_size);
  if (Xz::starts(bytes)) return unpack_members<Xz>(bytes, max_size);
  if (Zstandard::starts(bytes)) return unpack_members<Zstandard>(bytes, max_size);
  return std::nullopt;
}

}  // namespace wend::rdf
