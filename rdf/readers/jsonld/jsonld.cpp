#include "rdf/readers/jsonld/jsonld.hpp"

#include <deque>

#include "base/ascii.hpp"
#include "rdf/readers/jsonld/activity_streams.hpp"
#include "rdf/readers/jsonld/expansion.hpp"

namespace wend::rdf {

void read_jsonld(Document& document, std::span<const std::string_view> texts, std::string_view base,
                 std::string_view context_url) {
  using jsonld::Json;
  jsonld::ContextLoader loader(document);
  std::deque<jsonld::JsonTree> trees;
  for (const std::string_view text : texts) {
    if (ascii::trim(text).empty() && !document.source().strict) continue;
    loader.gather(trees.emplace_back(text, !document.source().strict).root(), base);
  }
  if (trees.size() == 1 && jsonld::implies_activity_streams(document.source().media_type, trees.front().root())) {
    context_url = jsonld::activity_streams_context;
  }
  const Json linked{.kind = Json::Kind::string, .text = context_url, .place = place_of(document.text())};
  if (!context_url.empty()) loader.gather_context(linked, base);
  if (!document.reading().missing_contexts.empty()) return;

  jsonld::ContextProcessor processor(document, loader, base);
  jsonld::ContextPtr context = std::make_shared<jsonld::Context>(base);
  if (!context_url.empty()) context = processor.embed(context, linked);
  for (const jsonld::JsonTree& tree : trees) {
    for (const auto& [place, message, loses_the_rest] : tree.faults()) {
      loses_the_rest ? document.cut_at(place, message) : document.fail_at(place, message);
    }
    jsonld::expand_to_triples(document, processor, context, tree.root());
  }
}

}  // namespace wend::rdf
