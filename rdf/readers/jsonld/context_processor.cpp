#include "rdf/readers/jsonld/context_processor.hpp"

#include <algorithm>

#include "rdf/iri.hpp"
#include "rdf/readers/jsonld/term_definer.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf::jsonld {
namespace {

/// Past this many terms, the contexts that were kept for their next use are let go.
constexpr std::size_t max_remembered_terms = 100'000;

Result<> set_base(Context& context, const Json& value) {
  if (!value.is_null() && (!value.is_string() || (context.base.empty() && !is_absolute(value.text)))) {
    return failure("invalid base IRI");
  }
  context.base = value.is_null() ? "" : resolve(context.base, value.text);
  return {};
}

Result<> set_vocabulary(Context& context, const Json& value) {
  if (!value.is_null() && !value.is_string()) return failure("invalid vocab mapping");
  context.vocabulary = value.is_null() ? std::nullopt : context.expand(value.text, Context::Relative::to_either);
  return {};
}

/// Whether a remote context needs neither another one nor the document's base IRI.
bool stands_alone(const Json& context) {
  const Json* vocabulary = context.find("@vocab");
  return context.is_object() && context.find("@import") == nullptr && context.find("@propagate") == nullptr &&
         (vocabulary == nullptr || is_absolute(vocabulary->text));
}

/// False if the member is no setting, and so defines a term.
Result<bool> apply_setting(Context& context, const Json& member, bool is_remote) {
  const auto applied = [] { return true; };
  const auto require = [](bool holds, const char* fault) { return holds ? Result<bool>(true) : failure(fault); };
  const std::string_view key = member.key;
  if (!key.starts_with('@')) return false;
  if (key == "@base") return is_remote ? true : set_base(context, member).map(applied);
  if (key == "@vocab") return set_vocabulary(context, member).map(applied);
  if (key == "@language") {
    context.language = member.is_string() ? member.text : "";
    return require(member.is_string() || member.is_null(), "invalid default language");
  }
  if (key == "@version") return require(member.is_number() && member.text == "1.1", "invalid @version value");
  if (key == "@direction") return require(member.is_null() || is_direction(member), "invalid base direction");
  if (key == "@propagate") return require(member.is_boolean(), "invalid @propagate value");
  if (key == "@protected") return require(member.is_boolean(), "invalid @protected value");
  return key == "@import";
}

}  // namespace

ContextPtr ContextProcessor::embed(const ContextPtr& active, const Json& local) {
  if (local.is_string()) return embed_remote(active, local);
  // Many nodes may each start with the same remote context, and add terms of their own.
  const std::span<const Json> items = local.as_array();
  const bool starts_remote = !items.empty() && items.front().is_string();
  if (starts_remote && items.size() == 1) return embed(active, items.front());
  Run run{.place = local.place};
  if (!starts_remote) return process(active, local, document_url_, true, run);
  auto result = std::make_shared<Context>(embed(active, items.front()));
  for (const Json& item : items.subspan(1)) apply(result, item, document_url_, run);
  return result;
}

ContextPtr ContextProcessor::embed_remote(const ContextPtr& active, const Json& reference) {
  const Use use{active, nullptr, reference.text, Scope::embedded};
  if (const auto found = results_.find(use); found != results_.end()) return found->second;
  const auto loaded = loader_.find(reference.text, document_url_);
  // A strict source has to have the scoped contexts checked, which may name other remote ones.
  const bool is_shared = loaded && active->is_initial() && !document_.source().strict && stands_alone(*loaded->context);
  if (is_shared && loaded->parsed->applied) {
    auto result = std::make_shared<Context>(loaded->parsed->applied);
    result->base = active->base;
    return results_[use] = result;
  }
  ContextPtr result = remembered(use, reference, document_url_, reference.place);
  if (is_shared && document_.reading().errors.empty()) loaded->parsed->applied = result;
  return result;
}

ContextPtr ContextProcessor::enter(const ContextPtr& active, const TermDefinition* term, Scope scope, const Json& use) {
  if (term == nullptr || term->scoped_context == nullptr) return active;
  return remembered({active, term->scoped_context, term->base_url, scope}, *term->scoped_context, term->base_url,
                    use.place);
}

ContextPtr ContextProcessor::remembered(const Use& use, const Json& local, std::string_view base_url,
                                        const char* place) {
  if (const auto found = results_.find(use); found != results_.end()) return found->second;
  const Scope scope = std::get<Scope>(use);
  Run run{.place = place, .overrides_protected = scope == Scope::property};
  const ContextPtr& active = std::get<ContextPtr>(use);
  ContextPtr result = process(active, local, base_url, scope != Scope::type, run);
  remembered_terms_ += 1 + active->own_terms() + result->own_terms();
  if (remembered_terms_ > max_remembered_terms) {
    results_.clear();
    remembered_terms_ = 0;
  }
  return results_[use] = result;
}

ContextPtr ContextProcessor::process(const ContextPtr& active, const Json& local, std::string_view base_url,
                                     bool propagates, Run& run) {
  if (active->depth() >= limits::context_layers) {
    report(local, run, "more contexts apply at once than the limit of " + std::to_string(limits::context_layers));
    return active;
  }
  auto result = std::make_shared<Context>(active);
  if (const Json* flag = local.find("@propagate")) propagates = flag->is_true();
  const ContextPtr previous = active->previous ? active->previous : active;
  for (const Json& item : local.as_array()) apply(result, item, base_url, run);
  if (!propagates) result->previous = previous;
  return result;
}

void ContextProcessor::apply(std::shared_ptr<Context>& result, const Json& local, std::string_view base_url, Run& run) {
  if (!document_.spend(sizeof(Context) + result->base.size() + (result->vocabulary ? result->vocabulary->size() : 0))) {
    return;
  }
  if (depth_ == limits::nesting) return report(local, run, too_deep());
  ++depth_;
  if (local.is_string()) {
    apply_remote(result, local, base_url, run);
  } else if (local.is_object()) {
    apply_definition(result, local, base_url, run);
  } else if (!local.is_null()) {
    report(local, run, "invalid local context");
  } else if (result->has_protected_terms() && !run.overrides_protected) {
    report(local, run, "invalid context nullification");
  } else {
    result = std::make_shared<Context>(document_url_);
  }
  --depth_;
}

void ContextProcessor::apply_remote(std::shared_ptr<Context>& result, const Json& reference, std::string_view base_url,
                                    Run& run) {
  const auto loaded = loader_.find(reference.text, base_url);
  if (!loaded) return report(reference, run, loaded.error().message);
  if (std::ranges::find(run.remote_chain, loaded->context) != run.remote_chain.end()) {
    if (!run.only_validates) report(reference, run, "the context " + quote(reference.text) + " includes itself");
    return;
  }
  if (run.remote_chain.size() == limits::context_chain) return report(reference, run, chain_too_long());
  run.remote_chain.push_back(loaded->context);
  const Json* propagates = loaded->context->find("@propagate");
  if (propagates != nullptr && !propagates->is_true() && !result->previous) {
    const ContextPtr before = result;
    result = std::make_shared<Context>(before);
    result->previous = before;
  }
  for (const Json& item : loaded->context->as_array()) apply(result, item, loaded->url, run);
  run.remote_chain.pop_back();
}

void ContextProcessor::apply_definition(const std::shared_ptr<Context>& result, const Json& definition,
                                        std::string_view base_url, Run& run) {
  TermDefiner::Options options{base_url, false, run.overrides_protected, run.place};
  std::vector<const Json*> terms;
  for (const Json* member : members_of(definition, base_url, run)) {
    if (member->key == "@protected") options.is_protected = member->is_true();
    const Result<bool> is_setting = apply_setting(*result, *member, !run.remote_chain.empty());
    if (!is_setting) report(*member, run, is_setting.error().message);
    if (is_setting == false) terms.push_back(member);
  }
  TermDefiner(document_, *result, terms, options).define_all();

  // On the web, a fault in a scoped context matters only where that is used.
  if (!document_.source().strict) return;
  for (const Json* term : terms) {
    const Json* scoped = term->find("@context");
    if (scoped == nullptr) continue;
    Run trial{run.place, true, true, run.remote_chain};
    process(result, *scoped, base_url, true, trial);
  }
}

std::vector<const Json*> ContextProcessor::members_of(const Json& definition, std::string_view base_url,
                                                      const Run& run) {
  std::vector<const Json*> members;
  members.reserve(definition.items.size());
  for (const Json& member : definition.items) members.push_back(&member);
  const Json* reference = definition.find("@import");
  if (reference == nullptr) return members;
  const auto loaded =
      reference->is_string() ? loader_.find(reference->text, base_url) : failure("invalid @import value");
  if (!loaded || !loaded->context->is_object() || loaded->context->find("@import") != nullptr) {
    report(*reference, run,
           loaded ? "an imported context must be one object, with no @import" : loaded.error().message);
    return members;
  }
  for (const Json& member : loaded->context->items) {
    if (definition.find(member.key) == nullptr) members.push_back(&member);
  }
  std::ranges::sort(members, {}, &Json::key);
  return members;
}

void ContextProcessor::report(const Json& where, const Run& run, std::string fault) {
  document_.fail_at(lies_in(document_.text(), where.place) ? where.place : run.place, std::move(fault));
}

}  // namespace wend::rdf::jsonld
