#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "protocol/messages.hpp"
#include "query/fetching/bounds.hpp"
#include "rdf/dictionary.hpp"
#include "rdf/packed_terms.hpp"
#include "web/redirects.hpp"

namespace wend::query {

/// Why a document is wanted.
enum class LookupPurpose : std::uint8_t {
  link,           ///< Found in the data. robots.txt applies to these, and to vocabularies.
  start,          ///< Named by the query, or a seed.
  default_graph,  ///< FROM.
  named_graph,    ///< FROM NAMED.
  vocabulary,     ///< For pruning. The query does not wait for it for long, and loses no row without it.
};

/// The wish for the document that describes one IRI, on its way through redirects.
struct Lookup {
  LookupPurpose purpose = LookupPurpose::link;
  rdf::TermId iri = rdf::no_term;      ///< The caller's, given back.
  std::uint32_t priority = 0;          ///< Higher goes first.
  std::uint32_t tally = 0;             ///< The caller's too: 1 more than its query node, or 0 if it has none.
  bool is_probe = false;               ///< It only tries a guess, so a failure is no warning and costs no row.
  rdf::TermId page_of = rdf::no_term;  ///< The caller's: see `Link`.

  // The crawl sets the rest.
  std::uint32_t place_in_line = 0;  ///< Among those of its priority. A redirect keeps it.
  rdf::TermId origin =
      rdf::no_term;       ///< The crawl's number of its first URL, while only redirects have led on from that.
  bool is_scout = false;  ///< It tries the URL at which the redirects are expected to end.
  web::RedirectChain redirects{max_hops};
  bool is_secondary = false;  ///< For a further description that a page names, beside the first. Its end is not told.

  /// The IRI that was looked up, or for a further page the one that has brought the first.
  [[nodiscard]] rdf::TermId first_iri() const { return page_of == rdf::no_term ? iri : page_of; }
};

/// A document that was read. It lasts only for the call that is given it.
struct DocumentView {
  const Lookup& lookup;
  std::string_view url;                     ///< After redirects.
  const std::vector<web::Header>& headers;  ///< Those that a web::Response keeps, such as Link.
  const rdf::PackedTerms& triples;          ///< Those that the query or one of its link extractors has asked for.
  const protocol::NestedGraphs& graphs;
  std::span<const std::string_view> predicates;  ///< Of those triples. One may be listed more than once.
};

}  // namespace wend::query
