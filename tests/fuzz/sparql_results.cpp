#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "rdf/triple_term.hpp"
#include "sparql/result_reader.hpp"

/// Whatever an endpoint sends, only whole rows come of it, and each term can be written.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::vector<std::string> columns{"s", "o"};
  const auto results = wend::sparql::read_results({reinterpret_cast<const char*>(data), size}, columns);
  if (results && results->terms.size != results->count * columns.size()) std::abort();
  if (!results) return 0;
  for (wend::rdf::PackedTerms::Reader reader(results->terms); !reader.done();) {
    const wend::rdf::TermView term = reader.next();
    if (wend::rdf::triple_term_depth(term) > wend::rdf::max_triple_term_depth) std::abort();
    if (wend::rdf::to_ntriples(term).empty() == term.bound()) std::abort();
  }
  return 0;
}
