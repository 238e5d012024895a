#pragma once

#include <string_view>

#include "sparql/algebra.hpp"

/// What stores add to SPARQL within its grammar: functions, text indexes, hints and built-in services.
namespace wend::planner {

/// Whether a SERVICE with this IRI is run by the store that gets the query, and is no address.
bool is_vendor_service(std::string_view iri);
bool is_vendor_service(const sparql::Pattern& pattern);

/// Whether the predicate searches a text index, and matches no triple.
bool is_text_index(std::string_view predicate);

/// Whether the expression, outside EXISTS, calls a function that wend does not have.
bool calls_vendor_function(const sparql::Expression& expression);

/// Whether the pattern has a vendor's service or searches a text index.
bool needs_vendor_store(const sparql::Pattern& pattern);

/// Whether it has those, or calls a vendor's function.
bool has_vendor_parts(const sparql::Pattern& pattern);

/// Removes Blazegraph's query hints, which look like triple patterns and change no answer.
void drop_hints(sparql::Pattern& where);

/// Turns `?text bif:contains "word"` and its like into a filter that calls the predicate, so that it goes wherever the
/// pattern that binds `?text` goes. It is sent as the triple pattern that it was.
void text_searches_as_filters(sparql::Pattern& where);

}  // namespace wend::planner
