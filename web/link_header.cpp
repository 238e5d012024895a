#include "web/link_header.hpp"

#include <algorithm>
#include <array>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "web/fields.hpp"

namespace wend::web {
namespace {

constexpr std::string_view json_ld_type = "application/ld+json";
constexpr std::array<std::string_view, 7> rdf_types{
    json_ld_type,          "text/turtle", "application/n-triples", "application/n-quads", "application/trig",
    "application/rdf+xml", "text/n3"};

struct LinkValue {
  std::string target;
  std::optional<std::string> relations;  ///< In lower case, with a space before and after each.
  std::optional<std::string> type, anchor;

  [[nodiscard]] bool has_relation(std::string_view relation) const {
    if (!relations) return false;
    for (auto at = relations->find(relation); at != std::string::npos; at = relations->find(relation, at + 1)) {
      if ((*relations)[at - 1] == ' ' && (*relations)[at + relation.size()] == ' ') return true;
    }
    return false;
  }
};

/// Of a parameter that comes twice, the first counts.
std::optional<LinkValue> read_link_value(std::string_view text, std::string_view base) {
  const std::size_t end = text.find('>');
  if (!text.starts_with('<') || end == std::string_view::npos) return std::nullopt;
  LinkValue link{.target = rdf::resolve(base, text.substr(1, end - 1))};
  for (const std::string_view written : split_field(text.substr(end + 1), ';')) {
    const auto [name, value] = read_parameter(written);
    if (name == "rel" && !link.relations) link.relations = ' ' + ascii::to_lower(value) + ' ';
    if (name == "type" && !link.type) link.type = media_type_of(value);
    if (name == "anchor" && !link.anchor) link.anchor = rdf::resolve(base, value);
  }
  return link;
}

void read_solid_link(const LinkValue& link, Links& links) {
  if (link.has_relation("http://www.w3.org/ns/solid/terms#storagedescription")) links.storage_description = link.target;
  if (link.has_relation("http://www.w3.org/ns/solid/terms#owner")) links.owner = link.target;
  const std::string_view type = link.has_relation("type") ? std::string_view(link.target) : "";
  links.is_storage = links.is_storage || type == "http://www.w3.org/ns/pim/space#Storage";
  const bool has_ldp_type = type.starts_with("http://www.w3.org/ns/ldp#") && !type.ends_with("#Page");
  links.is_in_pod = links.is_in_pod || links.is_storage || has_ldp_type || !links.storage_description.empty();
}

}  // namespace

Links read_links(const std::vector<Header>& headers, std::string_view url) {
  Links links;
  std::ptrdiff_t json_ld_alternates = 0;
  const std::string field = field_value(headers, "link");
  for (const std::string_view text : split_field(field, ',')) {
    const auto link = read_link_value(text, url);
    if (!link || (link->anchor && rdf::without_fragment(*link->anchor) != url)) continue;
    if (link->has_relation("alternate") && std::ranges::find(rdf_types, link->type.value_or("")) != rdf_types.end()) {
      const auto place =
          link->type == json_ld_type ? links.alternates.begin() + json_ld_alternates++ : links.alternates.end();
      links.alternates.insert(place, link->target);
    }
    if (link->has_relation("describedby")) links.descriptions.push_back(link->target);
    if (link->has_relation("http://www.w3.org/ns/json-ld#context") && links.context.empty())
      links.context = link->target;
    read_solid_link(*link, links);
    if (link->has_relation("memento")) continue;  // Its neighbours are other versions, and not pages.
    if (link->has_relation("next") && links.next.empty()) links.next = link->target;
    if (link->has_relation("prev") || link->has_relation("previous")) links.previous = link->target;
  }
  return links;
}

}  // namespace wend::web
