#include "rdf/iri.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "base/ascii.hpp"

namespace wend::rdf {
namespace {

/// The length of the scheme with its colon, or 0.
std::size_t scheme_length(std::string_view iri) {
  if (iri.empty() || !ascii::is_letter(iri.front())) return 0;
  std::size_t i = 1;
  while (i < iri.size() && (ascii::is_alphanumeric(iri[i]) || iri[i] == '+' || iri[i] == '-' || iri[i] == '.')) ++i;
  return i < iri.size() && iri[i] == ':' ? i + 1 : 0;
}

/// Each component keeps its delimiter, so one that is absent is empty.
struct Components {
  std::string_view scheme;
  std::string_view authority;
  std::string_view path;
  std::string_view query;
  std::string_view fragment;
};

Components components_of(std::string_view iri) {
  const auto take = [&iri](std::size_t length) {
    const std::string_view part = iri.substr(0, length);
    iri.remove_prefix(part.size());
    return part;
  };
  Components parts;
  parts.scheme = take(scheme_length(iri));
  if (iri.starts_with("//")) parts.authority = take(iri.find_first_of("/?#", 2));
  parts.path = take(iri.find_first_of("?#"));
  parts.query = take(iri.find('#'));
  parts.fragment = iri;
  return parts;
}

/// RFC 3986 section 5.2.4.
void append_without_dot_segments(std::string& out, std::string_view path) {
  const std::size_t root = out.size();
  while (!path.empty()) {
    const std::size_t start = path.front() == '/' ? 1 : 0;
    const std::size_t end = std::min(path.find('/', start), path.size());
    const std::string_view segment = path.substr(start, end - start);
    if (segment != "." && segment != "..") {
      out += path.substr(0, end);
      path.remove_prefix(end);
    } else if (start == 0) {
      path.remove_prefix(std::min(end + 1, path.size()));
    } else {
      if (segment == "..") {
        const std::size_t slash = std::string_view(out).substr(root).rfind('/');
        out.resize(slash == std::string_view::npos ? root : root + slash);
      }
      path = end == path.size() ? "/" : path.substr(end);
    }
  }
}

using Bytes = unsigned char __attribute__((vector_size(16)));

/// `is_banned_in_iri` for each of the first 16 bytes of the text at once.
inline auto banned_among(const char* text) {
  Bytes c;
  std::memcpy(&c, text, sizeof(c));
  // Setting the second bit makes "<" a ">", and "\" a "^". "{", "|" and "}" are neighbours.
  return (c <= ' ') | (c == '"') | (c == '`') | ((c | 2) == '>') | ((c | 2) == '^') | (c - '{' < 3);
}

std::size_t zero_bytes_at_start(std::uint64_t word) {
  return (std::endian::native == std::endian::little ? std::countr_zero(word) : std::countl_zero(word)) / 8;
}

}  // namespace

bool is_absolute(std::string_view iri) {
  const bool is_http =
      iri.size() > 5 && std::memcmp(iri.data(), "http", 4) == 0 && (iri[4] == ':' || (iri[4] == 's' && iri[5] == ':'));
  return is_http || scheme_length(iri) > 0;
}

std::size_t length_before_banned(std::string_view text) {
  // Every IRI that is read comes here, so it is tested 16 bytes at a time.
  std::size_t at = 0;
  for (; at + sizeof(Bytes) <= text.size(); at += sizeof(Bytes)) {
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(banned_among(&text[at]));
    if ((low | high) != 0) return at + (low != 0 ? zero_bytes_at_start(low) : sizeof low + zero_bytes_at_start(high));
  }
  while (at < text.size() && !is_banned_in_iri(text[at])) ++at;
  return at;
}

bool is_well_formed(std::string_view iri) { return is_absolute(iri) && length_before_banned(iri) == iri.size(); }

void append_resolved(std::string& out, std::string_view base, std::string_view reference) {
  if (is_absolute(reference)) {
    out += reference;
    return;
  }
  const Components from = components_of(base);
  Components to = components_of(reference);
  out.append(from.scheme).append(to.authority.empty() ? from.authority : to.authority);
  if (!to.authority.empty() || to.path.starts_with('/')) {
    append_without_dot_segments(out, to.path);
  } else if (to.path.empty()) {
    out += from.path;
    if (to.query.empty()) to.query = from.query;
  } else {
    std::string_view folder = from.path.substr(0, from.path.rfind('/') + 1);
    if (!from.authority.empty() && folder.empty()) folder = "/";
    append_without_dot_segments(out, std::string(folder).append(to.path));
  }
  out.append(to.query).append(to.fragment);
}

std::string resolve(std::string_view base, std::string_view reference) {
  std::string iri;
  append_resolved(iri, base, reference);
  return iri;
}

std::string_view origin_of(std::string_view iri) {
  const std::size_t scheme = scheme_length(iri);
  if (!iri.substr(scheme).starts_with("//")) return {};
  const auto ends_authority = [](char c) { return c == '/' || c == '?' || c == '#'; };
  return {iri.begin(), std::find_if(iri.begin() + scheme + 2, iri.end(), ends_authority)};
}

std::string percent_encode(std::string text, std::string_view also) {
  const auto is_encoded = [also](char c) { return is_banned_in_iri(c) || also.find(c) != std::string_view::npos; };
  if (length_before_banned(text) == text.size() && text.find_first_of(also) == std::string::npos) return text;
  std::string encoded;
  for (const char c : text) {
    if (is_encoded(c)) {
      ascii::append_hex(encoded += '%', c);
    } else {
      encoded += c;
    }
  }
  return encoded;
}

std::string file_url(std::string_view path) { return "file://" + percent_encode(std::string(path), "%#?[]"); }

}  // namespace wend::rdf
