#include "server/page.hpp"

#include <map>

#include "protocol/glossary.hpp"
#include "protocol/json_mapping.hpp"

namespace wend::server {
namespace {

/// Even if text from the web got into the page as markup, it could run nothing and load nothing.
constexpr std::string_view content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'";

std::optional<std::string> content_of(std::string_view name, const Service& service) {
  static const std::map<std::string_view, std::string_view> files = {
#include "page_files.inc"
  };
  if (const auto found = files.find(name); found != files.end()) return std::string(found->second);
  if (name != "site.json") return std::nullopt;
  std::string json = "{";
  protocol::append_member(json, "needs_token", service.settings.needs_token());
  protocol::append_member(json, "examples", service.settings.examples);
  protocol::append_member(json, "options", service.query_options.describe(service.defaults));
  std::vector<std::pair<std::string, std::string>> glossary;
  for (const auto& [code, meaning] : protocol::glossary()) glossary.emplace_back(code, meaning);
  protocol::append_member(json, "glossary", glossary);
  return json + "}";
}

std::string type_of(std::string_view name) {
  static const std::map<std::string_view, std::string> types = {{".html", "text/html; charset=utf-8"},
                                                                {".css", "text/css; charset=utf-8"},
                                                                {".js", "text/javascript; charset=utf-8"},
                                                                {".json", "application/json"},
                                                                {".svg", "image/svg+xml"}};
  const auto found = types.find(name.substr(std::min(name.rfind('.'), name.size())));
  return found == types.end() ? "text/plain" : found->second;
}

}  // namespace

std::optional<http::Response> page_file(std::string_view path, const Service& service) {
  constexpr std::string_view folder = "/page/";
  if (path != "/" && !path.starts_with(folder)) return std::nullopt;
  const std::string_view name = path == "/" ? "index.html" : path.substr(folder.size());
  std::optional<std::string> content = content_of(name, service);
  if (!content) return std::nullopt;
  return http::Response{.fields = {{"Content-Type", type_of(name)},
                                   {"Content-Security-Policy", std::string(content_policy)},
                                   {"Referrer-Policy", "no-referrer"}},
                        .body = std::move(*content)};
}

}  // namespace wend::server
