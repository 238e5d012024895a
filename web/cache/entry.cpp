#include "web/cache/entry.hpp"
#include "rdf/reader.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/ascii.hpp"

namespace wend::web {
namespace {

/// The argument of the first such member of a field's list; "" if it has none.
std::optional<std::string> list_member(const std::vector<Header>& fields, std::string_view field,
                                       std::string_view name) {
  const std::string list = field_value(fields, field);
  for (const std::string_view text : split_field(list, ',')) {
    if (Header member = read_parameter(text); member.name == name) return std::move(member.value);
  }
  return std::nullopt;
}

/// Section 4.2. Of the three forms of a date, two end in "GMT" and one in its year.
std::optional<WallTime> read_expiry(const std::string& text) {
  constexpr std::size_t asctime_size = 24;
  const bool is_in_gmt =
      ascii::to_lower(text).ends_with("gmt") || (text.size() == asctime_size && ascii::is_digit(text.back()));
  return is_in_gmt ? read_http_date(text) : std::nullopt;
}

/// Section 4.2.1. A value that cannot be read means stale.
std::chrono::seconds freshness_lifetime(const std::vector<Header>& fields, WallTime born) {
  constexpr std::chrono::seconds none{0};
  if (list_member(fields, "cache-control", "no-cache")) return none;
  for (const std::string_view directive : {"s-maxage", "max-age"}) {
    if (const auto age = list_member(fields, "cache-control", directive)) return read_seconds(*age).value_or(none);
  }
  const auto expires = read_expiry(field_value(fields, "expires"));
  return expires ? *expires - read_http_date(field_value(fields, "date")).value_or(born) : none;
}

void replace_fields(std::vector<Header>& fields, const std::vector<Header>& newer) {
  std::erase_if(fields, [&](const Header& old) { return std::ranges::count(newer, old.name, &Header::name) > 0; });
  fields.insert(fields.end(), newer.begin(), newer.end());
}

std::string_view opaque_tag(std::string_view etag) { return etag.substr(etag.starts_with("W/") ? 2 : 0); }

constexpr std::size_t checksum_size = 10;

std::string checksum_of(std::string_view key, std::string_view bytes) {
  uLong sum = 0;
  for (const std::string_view part : {key, bytes})
    sum = crc32_z(sum, reinterpret_cast<const Bytef*>(part.data()), part.size());
  const std::string digits = std::to_string(sum);
  return std::string(checksum_size - digits.size(), '0') + digits;
}

/// A number is its digits and a space. A text or a list is its size and then its content.
class EntryWriter {
 public:
  void number(std::int64_t value) { bytes.append(std::to_string(value)).append(" "); }
  void text(std::string_view value) {
    number(std::ssize(value));
    bytes += value;
  }
  void headers(const std::vector<Header>& list) {
    number(std::ssize(list));
    for (const auto& [name, value] : list) {
      text(name);
      text(value);
    }
  }

  std::string bytes;
};

class EntryReader {
 public:
  explicit EntryReader(std::string_view bytes) : rest_(bytes) {}

  std::size_t number() {
    std::size_t value = 0;
    const char* const end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value).ptr;
    take(static_cast<std::size_t>(end - rest_.data()) + 1);
    return value;
  }
  std::string text() { return std::string(take(number())); }
  std::vector<Header> headers() {
    std::vector<Header> list;
    for (std::size_t left = number(); left > 0 && !rest_.empty(); --left) list.push_back({text(), text()});
    return list;
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view rest_;
};

}  // namespace

bool forbids_storing(const std::vector<Header>& fields) {
  return list_member(fields, "cache-control", "no-store") || list_member(fields, "cache-control", "private") ||
         list_member(fields, "vary", "*");
}

bool CacheEntry::worth_storing(const Reply& reply) {
  constexpr std::array lasting{200, 203, 204, 301, 302, 303, 307, 308, 404, 410};
  const Response& response = reply.response;
  if (response.outcome != Outcome::answered && response.outcome != Outcome::not_rdf) return false;
  if (std::ranges::count(lasting, response.status) == 0 || forbids_storing(reply.fields)) return false;
  const auto is_validator = [](const Header& field) { return field.name == "etag" || field.name == "last-modified"; };
  return (response.status / 100 == 2 && std::ranges::any_of(reply.fields, is_validator)) ||
         freshness_lifetime(reply.fields, WallTime{}).count() > 0;
}

void CacheEntry::update(const Reply& reply, WallTime asked, WallTime now) {
  // An older Date would lengthen the life that a new Expires gives.
  std::erase_if(fields, [](const Header& old) { return old.name == "date"; });
  replace_fields(fields, reply.fields);
  replace_fields(response.headers, reply.response.headers);
  // Section 4.2.3: it is as old as Age and the time in transit say, or as its Date says if that is more.
  const std::string age = field_value(reply.fields, "age");
  born = std::min(asked - read_seconds(age.substr(0, age.find(','))).value_or(std::chrono::seconds{0}),
                  read_http_date(field_value(reply.fields, "date")).value_or(now));
}

bool CacheEntry::confirmed_by(const std::vector<Header>& newer) const {
  const std::string tag = field_value(newer, "etag");
  if (!tag.empty()) return opaque_tag(tag) == opaque_tag(field_value(fields, "etag"));
  const auto modified = read_http_date(field_value(newer, "last-modified"));
  return !modified || modified == read_http_date(field_value(fields, "last-modified"));
}

bool CacheEntry::fits(std::string_view request_accept, std::string_view request_user_agent) const {
  // Many servers negotiate on Accept without saying so. What release 0.1 stored still serves a request for a document.
  constexpr std::string_view released_accept =
      "text/turtle, application/n-triples;q=0.9, application/trig;q=0.8, application/n-quads;q=0.8, "
      "application/rdf+xml;q=0.7, application/ld+json;q=0.6, text/html;q=0.2, */*;q=0.1";
  const bool same_accept =
      accept == request_accept || (accept == released_accept && request_accept == rdf::accepted_media_types());
  return same_accept && (user_agent == request_user_agent || !list_member(fields, "vary", "user-agent"));
}

bool CacheEntry::is_fresh(WallTime now) const { return now >= born && now - born < freshness_lifetime(fields, born); }

std::vector<std::string> CacheEntry::conditions() const {
  std::vector<std::string> lines;
  if (response.status / 100 != 2) return lines;
  if (const std::string tag = field_value(fields, "etag"); !tag.empty()) lines.push_back("If-None-Match: " + tag);
  if (const std::string date = field_value(fields, "last-modified"); !date.empty())
    lines.push_back("If-Modified-Since: " + date);
  // The server wrote these, and they must not end their line in a request.
  std::erase_if(lines, [](const std::string& line) { return !fits_in_field(line); });
  return lines;
}

std::size_t CacheEntry::heap_bytes() const {
  std::size_t bytes = sizeof(CacheEntry) + response.body.size() + response.content_type.size() +
                      response.location.size() + accept.size() + user_agent.size();
  for (const auto* list : {&fields, &response.headers}) {
    for (const auto& [name, value] : *list) bytes += sizeof(Header) + name.size() + value.size();
  }
  return bytes;
}

std::string CacheEntry::encode(std::string_view key) const {
  EntryWriter out;
  out.number(response.outcome == Outcome::not_rdf ? 1 : 0);
  out.number(response.status);
  out.text(response.content_type);
  out.text(response.location);
  out.headers(response.headers);
  out.text(response.body);
  out.headers(fields);
  for (const std::string* text : {&address, &accept, &user_agent}) out.text(*text);
  out.number(std::max<std::int64_t>(born.time_since_epoch().count(), 0));
  out.bytes += checksum_of(key, out.bytes);
  return std::move(out.bytes);
}

std::optional<CacheEntry> CacheEntry::decode(std::string_view key, std::string_view bytes) {
  if (bytes.size() <= checksum_size) return std::nullopt;
  const std::string_view content = bytes.substr(0, bytes.size() - checksum_size);
  if (!bytes.ends_with(checksum_of(key, content))) return std::nullopt;
  EntryReader in(content);
  return CacheEntry{.response = {.outcome = in.number() == 1 ? Outcome::not_rdf : Outcome::answered,
                                 .status = static_cast<std::uint16_t>(in.number()),
                                 .content_type = in.text(),
                                 .location = in.text(),
                                 .headers = in.headers(),
                                 .body = in.text()},
                    .fields = in.headers(),
                    .address = in.text(),
                    .accept = in.text(),
                    .user_agent = in.text(),
                    .born = WallTime{std::chrono::seconds{in.number()}}};
}

}  // namespace wend::web
