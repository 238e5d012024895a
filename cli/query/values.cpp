#include "cli/query/values.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"

namespace wend::cli {
namespace {

std::string trimmed(std::string_view text) { return std::string(ascii::trim(text)); }

/// Where IRI=FILE splits. Either side may hold "=": it is the last one, unless only an earlier one leaves a file.
std::size_t split_of_named_file(const std::string& text) {
  std::error_code ignored;
  for (std::size_t at = text.rfind('='); at != std::string::npos && at > 0; at = text.rfind('=', at - 1)) {
    if (std::filesystem::exists(text.substr(at + 1), ignored)) return at;
  }
  return text.rfind('=');
}

}  // namespace

std::string without_brackets(const std::string& iri) {
  return iri.starts_with('<') && iri.ends_with('>') ? iri.substr(1, iri.size() - 2) : iri;
}

Result<NamedFile> parse_named_file(const std::string& text) {
  const std::size_t split = split_of_named_file(text);
  const std::string graph = without_brackets(text.substr(0, split));
  if (split != std::string::npos && rdf::is_absolute(graph)) return NamedFile{graph, text.substr(split + 1)};
  return failure(fmt::format("expected IRI=FILE with an absolute IRI, not \"{}\"", text));
}

/// Either side may hold "=", so the split is where a URL starts.
Result<web::Mirror> parse_mirror(const std::string& text) {
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    if (at > 0 && on_the_web(text.substr(at + 1))) return web::Mirror{text.substr(0, at), text.substr(at + 1)};
  }
  return failure(fmt::format("expected FROM=TO, where TO is an http or https URL, not \"{}\"", text));
}

Result<web::Credential> parse_credential(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::size_t colon = text.find(':', equals);
  const auto url = web::url_of(trimmed(text.substr(0, equals)));
  if (!url || colon == std::string_view::npos) {
    return failure("expected ORIGIN=NAME: VALUE, such as 'https://pod.example=Authorization: Bearer ...'");
  }
  const std::string origin(web::origin_of(*url));
  if (*url != origin + "/")
    return failure(fmt::format("a header goes to a whole origin: write {}=NAME: VALUE", origin));
  return web::Credential{origin,
                         {trimmed(text.substr(equals + 1, colon - equals - 1)), trimmed(text.substr(colon + 1))}};
}

}  // namespace wend::cli
