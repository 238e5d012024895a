#include "rdf/readers/jsonld/remote_contexts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "base/encoding.hpp"
#include "base/text.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::jsonld {
namespace {

std::string context_url(std::string_view reference, std::string_view base_url) {
  return std::string(without_fragment(resolve(base_url, reference)));
}

std::shared_ptr<ParsedContext> parsed_once(const RemoteContext& fetched) {
  thread_local std::vector<std::shared_ptr<ParsedContext>> recent;
  const auto found = std::ranges::find_if(recent, [&fetched](const auto& parsed) { return parsed->source == fetched; });
  if (found != recent.end()) return *found;
  auto parsed = std::make_shared<ParsedContext>(fetched);
  if (fetched.json.size() <= limits::shared_context_size) {
    if (recent.size() == limits::shared_contexts) recent.erase(recent.begin());
    recent.push_back(parsed);
  }
  return parsed;
}

}  // namespace

ParsedContext::ParsedContext(RemoteContext fetched)
    : source(std::move(fetched)), tree(without_bom(source.json), true) {}

std::string chain_too_long() {
  return fmt::format("context overflow: a chain of contexts is longer than the limit of {}", limits::context_chain);
}

void ContextLoader::gather(const Json& value, std::string_view base_url, std::size_t chain) {
  for (const Json& item : value.items) {
    if (item.key == "@context") {
      gather_context(item, base_url, chain);
    } else if (item.key != "@value") {
      gather(item, base_url, chain);
    }
  }
}

void ContextLoader::gather_context(const Json& context, std::string_view base_url, std::size_t chain) {
  for (const Json& item : context.as_array()) {
    const Json* reference = item.is_object() ? item.find("@import") : &item;
    if (reference != nullptr && reference->is_string()) load(reference->text, base_url, chain);
    gather(item, base_url, chain);
  }
}

void ContextLoader::load(std::string_view reference, std::string_view base_url, std::size_t chain) {
  if (entries_.size() == limits::remote_contexts || !document_.spend(base_url.size())) return;
  const auto [place, is_new] = entries_.try_emplace(context_url(reference, base_url));
  if (!is_new) return;
  auto& [url, entry] = *place;
  const auto refuse = [&](std::string_view why) {
    place->second.loaded = failure(fmt::format("the context {} could not be loaded: {}", quote(place->first), why));
  };
  if (chain == limits::context_chain) return refuse(chain_too_long());
  const RemoteContexts* fetched = document_.source().contexts;
  if (fetched == nullptr || !fetched->contains(url)) {
    document_.reading().missing_contexts.push_back(url);
    return refuse("it was not fetched");
  }
  const RemoteContext& remote = fetched->at(url);
  if (remote.json.empty()) return refuse(printable(remote.error));
  entry.parsed = parsed_once(remote);
  const JsonTree& tree = entry.parsed->tree;
  if (!tree.faults().empty()) return refuse(tree.faults().front().message);
  const Json* context = tree.root().find("@context");
  if (context == nullptr) return refuse("invalid remote context: it has no @context");
  entry.loaded = Loaded{context, entry.parsed->source.url, entry.parsed.get()};
  gather_context(*context, remote.url, chain + 1);
}

Result<ContextLoader::Loaded> ContextLoader::find(std::string_view reference, std::string_view base_url) const {
  const auto found = entries_.find(context_url(reference, base_url));
  if (found != entries_.end()) return found->second.loaded;
  return failure(fmt::format("more remote contexts than the limit of {}", limits::remote_contexts));
}

}  // namespace wend::rdf::jsonld
