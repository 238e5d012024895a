#include "server/negotiation.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>

#include "web/fields.hpp"

namespace wend::server {
namespace {

using sparql::Format;

// Among equally acceptable ones the first is taken.
constexpr std::array table_offers = {
    Offer{"application/sparql-results+json", Format::json},
    Offer{"application/sparql-results+xml", Format::xml},
    Offer{"text/tab-separated-values", Format::tsv},
    Offer{"text/csv", Format::csv},
    Offer{"application/json", Format::json},
    Offer{"application/xml", Format::xml},
    Offer{"text/xml", Format::xml},
    Offer{"text/plain", Format::tsv},
    Offer{events_media_type, std::nullopt},
};
constexpr std::array graph_offers = {
    Offer{"text/turtle", Format::turtle},          Offer{"application/n-triples", Format::ntriples},
    Offer{"application/ld+json", Format::jsonld},  Offer{"application/rdf+xml", Format::rdfxml},
    Offer{"application/json", Format::jsonld},     Offer{"application/xml", Format::rdfxml},
    Offer{"application/x-turtle", Format::turtle}, Offer{"text/n3", Format::turtle},
    Offer{"text/plain", Format::ntriples},         Offer{events_media_type, std::nullopt},
};

std::span<const Offer> offer_list(sparql::QueryForm form) {
  if (form == sparql::QueryForm::select || form == sparql::QueryForm::ask) return table_offers;
  return graph_offers;
}

/// The weight of the most specific range that holds the type, and how specific that is.
std::pair<double, int> preference(const std::vector<std::string_view>& ranges, std::string_view type) {
  const std::string family = std::string(type.substr(0, type.find('/'))) + "/*";
  std::pair<double, int> found{0, 0};
  for (const std::string_view range : ranges) {
    const std::string name = web::media_type_of(range);
    const int precision = name == type ? 3 : name == family ? 2 : name == "*/*" ? 1 : 0;
    if (precision > found.second) {
      found = {std::strtod(web::parameter_of(range, "q").value_or("1").c_str(), nullptr), precision};
    }
  }
  return found;
}

Offer with_version(Offer offer, const std::vector<std::string_view>& ranges) {
  for (const std::string_view range : ranges) {
    if (web::media_type_of(range) != offer.media_type) continue;
    const auto version = protocol::rdf_version_named(web::parameter_of(range, "version").value_or(""));
    offer.rdf_version = std::max(offer.rdf_version, version);
  }
  return offer;
}

}  // namespace

std::optional<Offer> negotiate(std::string_view accept, const std::vector<std::string>& names, sparql::QueryForm form) {
  const std::vector<std::string_view> ranges = web::split_field(accept.empty() ? "*/*" : accept, ',');
  for (const std::string& name : names) {
    for (const Offer& offer : offer_list(form)) {
      if (name == offer.media_type || (offer.format && offer.format == sparql::format_named(name)))
        return with_version(offer, ranges);
    }
  }

  std::optional<Offer> best;
  std::pair<double, int> best_preference{0, 0};
  for (const Offer& offer : offer_list(form)) {
    const auto own = preference(ranges, offer.media_type);
    if (own.first > 0 && own > best_preference) {
      best = with_version(offer, ranges);
      best_preference = own;
    }
  }
  return best;
}

std::string Offer::content_type() const {
  return std::string(media_type) + (media_type.starts_with("text/") ? "; charset=utf-8" : "");
}

std::string offers_for(sparql::QueryForm form) {
  std::string list;
  for (const Offer& offer : offer_list(form)) list.append(list.empty() ? "" : ", ").append(offer.media_type);
  return list;
}

}  // namespace wend::server
