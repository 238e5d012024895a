#include "rdf/readers/html/microdata.hpp"

#include <algorithm>
#include <charconv>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "base/ascii.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/html/element_text.hpp"
#include "rdf/readers/html/rdfa_names.hpp"
#include "rdf/readers/html/references.hpp"
#include "rdf/readers/limits.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf::html {
namespace {

bool is_schema_org(std::string_view iri) {
  return iri.starts_with("http://schema.org/") || iri.starts_with("https://schema.org/");
}

/// What the names of an item's properties are appended to, going by its first type.
std::string vocabulary_of_type(std::string_view type) {
  constexpr std::string_view hcard = "http://microformats.org/profile/hcard";
  if (is_schema_org(type)) return std::string(type.substr(0, type.find('/', type.find("schema.org")) + 1));
  if (type.starts_with(hcard)) return std::string(hcard) + '#';
  const std::size_t end = type.find_last_of("/#");
  return end == std::string_view::npos ? std::string(type) + '#' : std::string(type.substr(0, end + 1));
}

/// The datatype of the `value` of `<data>` or `<meter>`. Empty if it is no number.
std::string_view datatype_of_number(std::string_view value) {
  if (value.starts_with('+') || value.starts_with('-')) value.remove_prefix(1);
  if (value.empty() || (!ascii::is_digit(value.front()) && value.front() != '.')) return {};
  if (std::ranges::all_of(value, ascii::is_digit)) return vocabulary::xsd_integer;
  double number = 0;
  const char* end = value.data() + value.size();
  return std::from_chars(place_of(value), end, number).ptr == end ? vocabulary::xsd_double : "";
}

/// Collects the elements that bear on microdata, and reads them once the page has ended, since `itemref` may point
/// ahead.
class MicrodataReader final : public ElementHandler {
 public:
  MicrodataReader(Document& document, std::string_view base) : document_(document), base_(base) {}

 private:
  static constexpr std::size_t unfinished = SIZE_MAX;

  /// An element with `itemscope`, `itemprop`, `itemprop-reverse` or `id`.
  struct Node {
    std::string_view names, reverse_names;
    std::string_view types, references;
    bool is_item = false, is_time = false, awaits_text = false;
    Term value;                    ///< For an item, its subject.
    std::size_t end = unfinished;  ///< The index of the first node that is not inside this one.
    const char* place = nullptr;

    [[nodiscard]] bool is_property() const { return !ascii::trim(names).empty() || !reverse_names.empty(); }
  };

  struct OpenElement {
    Node* node = nullptr;
    std::string_view language;  ///< As it is written.
    std::size_t text_start = 0;
  };

  void open(const Token& tag) override {
    const Attributes& has = tag.attributes;
    const std::string_view inherited = open_.empty() ? "" : open_.back().language;
    open_.push_back({.language = has.xml_lang.value_or(has.lang.value_or(inherited))});
    if (!has.item_scope && !has.item_prop && !has.item_prop_reverse && !has.id) return;
    if (has.id) ids_.try_emplace(decoder_.attribute(*has.id), nodes_.size());
    Node& node = nodes_.emplace_back(Node{.names = has.item_prop.value_or(""),
                                          .reverse_names = has.item_prop_reverse.value_or(""),
                                          .types = has.item_type.value_or(""),
                                          .references = has.item_ref.value_or(""),
                                          .is_item = has.item_scope.has_value(),
                                          .is_time = tag.name == "time",
                                          .place = place_of(tag.source)});
    open_.back().node = &node;
    if (node.is_item) {
      node.value = ascii::trim(has.item_id.value_or("")).empty() ? document_.new_blank() : iri(*has.item_id);
    } else if (node.is_property()) {
      node.value = value_of_attributes(tag, node);
      node.awaits_text = !node.value.view().bound();
      if (node.awaits_text) open_.back().text_start = text_.open();
    }
  }

  void text(const Token& text) override { text_.add(text, decoder_); }

  void close(const char* /*content_end*/) override {
    if (Node* node = open_.back().node) {
      node->end = nodes_.size();
      if (node->awaits_text) {
        node->value = literal(*node, text_.since(open_.back().text_start));
        text_.close();
      }
    }
    open_.pop_back();
  }

  void finish() override {
    std::vector<bool> is_read(nodes_.size());
    // An item that is a property of nothing is an error in the page, but its own properties are still meant.
    for (const bool takes_orphans : {false, true}) {
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        if (nodes_[i].is_item && !is_read[i] && (takes_orphans || !nodes_[i].is_property())) schedule(i, "");
        for (; !waiting_.empty() && !document_.stopped(); waiting_.pop_front()) {
          is_read[waiting_.front()->first] = true;
          read_item(waiting_.front()->first, waiting_.front()->second);
        }
      }
    }
  }

  /// Unbound if the value is the element's text.
  Term value_of_attributes(const Token& tag, const Node& node) {
    const Attributes& has = tag.attributes;
    const bool links = is_among(tag.name, " a area link ");
    const bool embeds = is_among(tag.name, " audio embed iframe img source track video ");
    const Attributes::Value url = links ? has.href : embeds ? has.src : tag.name == "object" ? has.data : std::nullopt;
    if (url) return iri(*url);
    // The Note knows `content` on <meta> only. HTML Microdata and many pages have it on any element.
    if (has.content) return literal(node, decoder_.attribute(*has.content));
    if (links || embeds || tag.name == "object") return Term::literal("");
    if (node.is_time && has.datetime) return literal(node, decoder_.attribute(*has.datetime));
    if (tag.name != "data" && tag.name != "meter") return {};
    const std::string value = decoder_.attribute(has.value.value_or(""));
    return Term::literal(value, datatype_of_number(value));
  }

  Term literal(const Node& node, std::string_view text) {
    if (!document_.spend(held_text_weight * (text.size() + open_.back().language.size()))) return Term::literal("");
    const std::string datatype = node.is_time ? datatype_of_time(text) : "";
    return datatype.empty() ? Term::tagged(text, language_of_attribute(open_.back().language))
                            : Term::literal(text, datatype);
  }

  Term iri(std::string_view reference) {
    if (!document_.spend(base_.size())) return Term::literal("");
    return {TermKind::iri, iri_of_attribute(base_, decoder_.attribute(reference))};
  }

  /// An item without a type takes the vocabulary of the item that it is a property of, so it is read once for each.
  void schedule(std::size_t item, const std::string& inherited) {
    const std::vector<std::string> types = types_of(nodes_[item]);
    const auto [entry, is_new] =
        scheduled_.emplace(item, types.empty() ? inherited : vocabulary_of_type(types.front()));
    if (document_.spend(entry->second.size() + nodes_[item].types.size()) && is_new) waiting_.push_back(&*entry);
  }

  std::vector<std::string> types_of(const Node& item) {
    std::vector<std::string> types;
    const std::string written = decoder_.attribute(item.types);
    for (const std::string_view word : words_of(written)) {
      if (is_absolute(word)) types.push_back(percent_encode(std::string(word)));
    }
    return types;
  }

  void read_item(std::size_t index, const std::string& space) {
    const Node& item = nodes_[index];
    for (const std::string& type : types_of(item)) give(item.value, vocabulary::rdf_type, Term::iri(type));
    read_properties(index, space, index + 1, item.end);
    const std::string references = decoder_.attribute(item.references);
    for (const std::string_view id : words_of(references)) {
      if (const auto found = ids_.find(id); found != ids_.end()) {
        read_properties(index, space, found->second, nodes_[found->second].end);
      } else {
        document_.omit_at(item.place, "itemref names " + quote(id) + ", and no element has that id");
      }
    }
  }

  /// Reads the nodes of a range, without those that lie inside other items.
  void read_properties(std::size_t item, const std::string& space, std::size_t first, std::size_t end) {
    const Term& subject = nodes_[item].value;
    for (std::size_t i = first; i < std::min(end, nodes_.size()); i = nodes_[i].is_item ? nodes_[i].end : i + 1) {
      if (!document_.spend(limits::search_step)) return;
      const Node& node = nodes_[i];
      if (i == item || !node.is_property() || !node.value.view().bound()) continue;
      if (node.is_item) schedule(i, space);
      for (const std::string& predicate : predicates(node.names, space)) {
        give(subject, predicate, node.value);
        const bool is_type = is_schema_org(predicate) && predicate.ends_with(".org/additionalType");
        if (is_type && !node.value.view().is_literal()) give(subject, vocabulary::rdf_type, node.value);
      }
      if (node.value.view().is_literal()) continue;
      for (const std::string& predicate : predicates(node.reverse_names, space)) give(node.value, predicate, subject);
    }
  }

  std::vector<std::string> predicates(std::string_view names, const std::string& space) {
    std::vector<std::string> iris;
    const std::string written = decoder_.attribute(names);
    for (const std::string_view name : words_of(written)) {
      const std::string start = is_absolute(name) ? "" : space.empty() ? std::string(base_) + '#' : space;
      if (!document_.spend(start.size() + name.size())) break;
      iris.push_back(start + percent_encode(std::string(name), start.empty() ? "" : "#"));
    }
    return iris;
  }

  void give(const Term& subject, std::string_view predicate, const Term& object) {
    document_.give(subject.view(), TermView::iri(predicate), object.view());
  }

  using ItemInVocabulary = std::pair<std::size_t, std::string>;

  Document& document_;
  std::string_view base_;
  ReferenceDecoder decoder_;
  std::deque<Node> nodes_;  ///< In the order of their start tags.
  std::map<std::string, std::size_t, std::less<>> ids_;
  std::vector<OpenElement> open_;
  ElementText text_;
  std::set<ItemInVocabulary> scheduled_;
  std::deque<const ItemInVocabulary*> waiting_;
};

}  // namespace

std::unique_ptr<ElementHandler> microdata_reader(Document& document, std::string_view base) {
  return std::make_unique<MicrodataReader>(document, base);
}

}  // namespace wend::rdf::html
