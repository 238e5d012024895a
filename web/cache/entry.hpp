#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "web/fields.hpp"
#include "web/reply_reader.hpp"

namespace wend::web {

/// A stored response, and the rules of RFC 9111 for a shared cache. It reads no clock.
struct CacheEntry {
  Response response;
  std::vector<Header> fields;  ///< As in `Reply`.
  std::string address;         ///< So that a guarded process is not handed what an unguarded one fetched.
  std::string accept, user_agent;
  WallTime born;  ///< When its age was 0.

  /// Whether it may be stored, and could ever be used.
  static bool worth_storing(const Reply& reply);

  /// Takes the fields of the response itself, or of a 304 that confirms it, to a request sent at `asked`.
  void update(const Reply& reply, WallTime asked, WallTime now);
  /// Whether a 304 with these fields is about this response.
  [[nodiscard]] bool confirmed_by(const std::vector<Header>& newer) const;

  /// Whether it answers a request with these headers. No other header that Vary could name differs between requests.
  [[nodiscard]] bool fits(std::string_view request_accept, std::string_view request_user_agent) const;
  /// Freshness is never guessed: a response that states no lifetime is revalidated each time.
  [[nodiscard]] bool is_fresh(WallTime now) const;
  /// The header lines that revalidate it.
  [[nodiscard]] std::vector<std::string> conditions() const;
  [[nodiscard]] std::size_t heap_bytes() const;

  /// The stored form, which ends in a checksum of itself and of its key.
  [[nodiscard]] std::string encode(std::string_view key) const;
  /// Empty if the bytes are damaged, or belong to another key.
  static std::optional<CacheEntry> decode(std::string_view key, std::string_view bytes);
};

/// Whether the fields forbid a shared cache to keep their response.
bool forbids_storing(const std::vector<Header>& fields);

}  // namespace wend::web
