#include "rdf/readers/html/rdfa_copy.hpp"

#include "rdf/readers/html/elements.hpp"
#include "rdf/readers/limits.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf::html {
namespace {

constexpr std::string_view rdfa_copy = "http://www.w3.org/ns/rdfa#copy";

bool declares_pattern(std::string_view predicate, const Term& object) {
  return predicate == vocabulary::rdf_type && object.view() == TermView::iri("http://www.w3.org/ns/rdfa#Pattern");
}

}  // namespace

void PropertyCopier::add(const Term& subject, std::string_view predicate, const Term& object) {
  const std::size_t size = subject.value.size() + predicate.size() + object.value.size() + object.datatype.size();
  if (!document_.spend(held_text_weight * (sizeof object + size))) return;
  properties_[subject].emplace_back(predicate, object);
  if (declares_pattern(predicate, object)) patterns_.insert(subject);
  if (predicate == rdfa_copy) copied_.insert(object);
}

void PropertyCopier::give_all() {
  for (const auto& [subject, properties] : properties_) {
    if (!patterns_.contains(subject) || !copied_.contains(subject)) give_properties(subject);
  }
}

void PropertyCopier::give_properties(const Term& subject) {
  std::set<const Term*> seen;
  for (std::vector<const Term*> sources{&subject}; !sources.empty();) {
    const Term* source = sources.back();
    sources.pop_back();
    for (const auto& [predicate, object] : properties_.at(*source)) {
      if (!document_.spend(limits::search_step)) return;
      if (is_copy(predicate, object)) {
        const Term* pattern = &*patterns_.find(object);
        if (seen.insert(pattern).second) sources.push_back(pattern);
      } else if (source == &subject || !declares_pattern(predicate, object)) {
        document_.give(subject.view(), TermView::iri(predicate), object.view());
      }
    }
  }
}

bool PropertyCopier::is_copy(const std::string& predicate, const Term& object) const {
  return predicate == rdfa_copy && patterns_.contains(object);
}

}  // namespace wend::rdf::html
