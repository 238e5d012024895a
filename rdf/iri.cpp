#include "rdf/iri.hpp"

#include <algorithm>
#include <array>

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

}  // namespace

bool is_absolute(std::string_view iri) { return scheme_length(iri) > 0; }

bool is_well_formed(std::string_view iri) {
  // Every IRI that is read comes here, and a table without branches is quicker than the comparisons.
  static constexpr auto table = [] {
    std::array<unsigned char, 256> banned{};
    for (std::size_t byte = 0; byte < banned.size(); ++byte)
      banned[byte] = is_banned_in_iri(static_cast<char>(byte)) ? 1 : 0;
    return banned;
  }();
  unsigned found = 0;
  for (const char c : iri) found |= table[static_cast<unsigned char>(c)];
  return found == 0 && is_absolute(iri);
}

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

std::string percent_encode(std::string text, std::string_view also) {
  const auto is_encoded = [also](char c) { return is_banned_in_iri(c) || also.find(c) != std::string_view::npos; };
  if (std::ranges::none_of(text, is_encoded)) return text;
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
