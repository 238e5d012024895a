#include "web/content_decoder.hpp"

#include <utility>

#include "base/ascii.hpp"

namespace wend::web {
namespace {

/// So many bytes without a fault show the encoding, even if they decode to nothing.
constexpr std::size_t most_unproven_bytes = 65536;

bool starts_zlib_header(char byte) { return (static_cast<unsigned char>(byte) & 0x0FU) == 8; }

}  // namespace

void ContentDecoder::expect(std::string_view codings) {
  // Of several, the last was applied last. The readers of RDF know a further one by its first bytes.
  const std::string coding = ascii::to_lower(ascii::trim(codings.substr(codings.rfind(',') + 1)));
  if (coding == "gzip" || coding == "x-gzip") compression_ = Compression::gzip;
  if (coding == "deflate") compression_ = Compression::zlib;
  if (coding == "br") compression_ = Compression::brotli;
  if (coding == "zstd") compression_ = Compression::zstandard;
}

bool ContentDecoder::feed(std::string_view bytes, const Sink& sink) {
  if (!compression_ || bytes.empty()) return sink(bytes);
  if (!decompressor_) {
    // Some servers leave out the header that HTTP's "deflate" demands.
    const bool is_bare = compression_ == Compression::zlib && !starts_zlib_header(bytes.front());
    decompressor_ = Decompressor::make(is_bare ? Compression::deflate : *compression_);
  }
  if (unproven_ && unproven_->size() > most_unproven_bytes) unproven_.reset();
  if (unproven_) *unproven_ += bytes;
  const bool goes_on = decompressor_->feed(bytes, [&](std::string_view piece) {
    unproven_.reset();
    return sink(piece);
  });
  return goes_on || (unproven_ && pass_as_it_is(sink));
}

std::optional<Error> ContentDecoder::finish(const Sink& sink) {
  std::optional<Error> fault = decompressor_ ? decompressor_->fault() : std::nullopt;
  if (!fault || !unproven_) return fault;
  pass_as_it_is(sink);
  return std::nullopt;
}

bool ContentDecoder::pass_as_it_is(const Sink& sink) {
  compression_.reset();
  decompressor_.reset();
  return sink(*std::exchange(unproven_, std::nullopt));
}

}  // namespace wend::web
