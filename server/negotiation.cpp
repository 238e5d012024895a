#include "server/negotiation.hpp"

#include <array>
#include <cstdlib>
#include <span>

#include "server/http/message.hpp"

namespace wend::server {
namespace {

using sparql::Format;

// Among equally acceptable ones the first is taken.
constexpr std::array kTableOffers = {
    Offer{"application/sparql-results+json", Format::json},
    Offer{"application/sparql-results+xml", Format::xml},
    Offer{"text/tab-separated-values", Format::tsv},
    Offer{"text/csv", Format::csv},
    Offer{"application/json", Format::json},
    Offer{"application/xml", Format::xml},
    Offer{"text/xml", Format::xml},
    Offer{"text/plain", Format::tsv},
    Offer{kEventsMediaType, std::nullopt},
};
constexpr std::array kGraphOffers = {
    Offer{"text/turtle", Format::turtle},          Offer{"application/n-triples", Format::ntriples},
    Offer{"application/ld+json", Format::jsonld},  Offer{"application/rdf+xml", Format::rdfxml},
    Offer{"application/json", Format::jsonld},     Offer{"application/xml", Format::rdfxml},
    Offer{"application/x-turtle", Format::turtle}, Offer{"text/n3", Format::turtle},
    Offer{"text/plain", Format::ntriples},         Offer{kEventsMediaType, std::nullopt},
};

std::span<const Offer> offer_list(sparql::QueryForm form) {
  if (form == sparql::QueryForm::select || form == sparql::QueryForm::ask) return kTableOffers;
  return kGraphOffers;
}

/// The weight of the most specific range that holds the type, and how specific that is.
std::pair<double, int> preference(const std::vector<http::MediaType>& ranges, std::string_view type) {
  const std::string family = std::string(type.substr(0, type.find('/'))) + "/*";
  std::pair<double, int> found{0, 0};
  for (const http::MediaType& range : ranges) {
    const int precision = range.name == type ? 3 : range.name == family ? 2 : range.name == "*/*" ? 1 : 0;
    if (precision > found.second) {
      found = {std::strtod(std::string(range.parameter("q", "1")).c_str(), nullptr), precision};
    }
  }
  return found;
}

}  // namespace

std::optional<Offer> negotiate(std::string_view accept, const std::vector<std::string>& names, sparql::QueryForm form) {
  for (const std::string& name : names) {
    for (const Offer& offer : offer_list(form)) {
      if (name == offer.media_type || (offer.format && offer.format == sparql::format_named(name))) return offer;
    }
  }

  std::vector<http::MediaType> ranges;
  for (const std::string_view range : http::split(accept.empty() ? "*/*" : accept, ',')) {
    ranges.push_back(http::MediaType::parse(range));
  }
  std::optional<Offer> best;
  std::pair<double, int> best_preference{0, 0};
  for (const Offer& offer : offer_list(form)) {
    const auto own = preference(ranges, offer.media_type);
    if (own.first > 0 && own > best_preference) {
      best = offer;
      best_preference = own;
    }
  }
  return best;
}

std::string offers_for(sparql::QueryForm form) {
  std::string list;
  for (const Offer& offer : offer_list(form)) list.append(list.empty() ? "" : ", ").append(offer.media_type);
  return list;
}

}  // namespace wend::server
