#include "rdf/readers/jsonld/expansion.hpp"

#include <algorithm>
#include <utility>

#include "rdf/readers/jsonld/literals.hpp"
#include "rdf/readers/jsonld/values.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf::jsonld {
namespace {

using Relative = Context::Relative;
using Scope = ContextProcessor::Scope;

/// What an element expands to. The triples inside a node have been given by then; those of a list have not.
struct Item {
  enum class Kind { node, graph, value, list };

  Kind kind = Kind::node;
  Term term;  ///< Unbound if RDF cannot express it.
  std::vector<Item> members;

  static Item of(Term term) { return {term.kind == TermKind::literal ? Kind::value : Kind::node, std::move(term)}; }
  [[nodiscard]] bool is_node() const { return kind == Kind::node || kind == Kind::graph; }
};
using Items = std::vector<Item>;

/// Where an element stands.
struct Position {
  std::optional<std::string_view> property;  ///< As it was written. Empty at the top and in `@graph`.
  bool in_list = false;
  bool in_map = false;
  const Term* name = nullptr;  ///< From the key of an id map.
  bool name_is_for_graphs = false;
  bool is_root = false;
};

class Expansion {
 public:
  Expansion(Document& document, ContextProcessor& processor) : document_(document), processor_(processor) {}

  void expand(const ContextPtr& context, const Json& element, const Position& position, Items& out) {
    if (element.is_null() || !document_.spend(context->search_cost())) return;
    if (element.is_object()) return expand_object(context, element, position, out);
    if (element.is_array()) return expand_array(context, element, position, out);
    if (!position.property) return;
    const ContextPtr scoped = processor_.enter(context, context->find(*position.property), Scope::property, element);
    add(Item::of(checked(scalar_term(*scoped, scoped->find(*position.property), element), element)), out);
  }

 private:
  /// Reports a value that RDF cannot express.
  Term checked(Term value, const Json& written) {
    if (!value.view().bound()) {
      document_.omit_at(written.place, "the value " + quote(written.text) +
                                           " is left out: its IRI, datatype or language tag is not well formed");
    }
    return value;
  }

  /// The node that an identifier names. One that is no absolute IRI is reported, unless the context maps it to null.
  Term named_node(const std::optional<std::string>& identifier, const Json& written, std::string_view role) {
    Term node = node_term(identifier);
    if (identifier && !node.view().bound()) {
      document_.omit_at(written.place, "the " + std::string(role) + " " + quote(*identifier) +
                                           " is left out: it is not a well-formed IRI");
    }
    return node;
  }

  /// Expands an element whose triples belong to the named graph.
  void expand_in_graph(const Term& name, const ContextPtr& context, const Json& element, const Position& position,
                       Items& out) {
    const Term* outer = std::exchange(graph_, &name);
    expand(context, element, position, out);
    graph_ = outer;
  }

  void add(Item item, Items& out) {
    if (document_.spend(item.term.value.size() + item.term.datatype.size())) out.push_back(std::move(item));
  }

  void expand_array(const ContextPtr& context, const Json& array, const Position& position, Items& out) {
    for (const Json& element : array.items) {
      const bool is_inner_list = position.in_list && element.is_array();
      expand(context, element, position, is_inner_list ? out.emplace_back(Item{Item::Kind::list}).members : out);
    }
  }

  ContextPtr context_for(ContextPtr context, const Json& object, const Position& position) {
    const ContextPtr outer = context;
    if (context->previous && !position.in_map && !has_key_for(*context, object, "@value") &&
        !(object.items.size() == 1 && has_key_for(*context, object, "@id"))) {
      context = outer->previous;
    }
    if (position.property)
      context = processor_.enter(context, outer->find(*position.property), Scope::property, object);
    const Json* embedded = object.find("@context");
    return embedded == nullptr ? context : processor_.embed(context, *embedded);
  }

  void expand_object(const ContextPtr& outer, const Json& object, const Position& position, Items& out) {
    const Entries entries(document_, processor_, context_for(outer, object, position), object);
    if (const Entry* index = entries.find("@index"); index != nullptr && !index->value->is_string()) {
      document_.fail_at(index->value->place, "invalid @index value");
    }
    const Entry* list = entries.find("@list");
    const Entry* set = entries.find("@set");
    if (const Entry* value = entries.find("@value")) {
      auto term = value_object_term(entries);
      if (!term) return document_.fail_at(value->value->place, term.error().message);
      if (*term) add({Item::Kind::value, checked(std::move(**term), *value->value)}, out);
    } else if (list == nullptr && set == nullptr) {
      const bool is_bare_language = entries.all().size() == 1 && entries.find("@language") != nullptr;
      if (!is_bare_language) add(expand_node(entries, position), out);
    } else if (!entries.has_only({list == nullptr ? "@set" : "@list", "@index"})) {
      document_.fail_at(object.place, "invalid set or list object");
    } else if (set != nullptr) {
      expand(set->context, *set->value, position, out);
    } else if (position.property) {
      expand(list->context, *list->value, {.property = position.property, .in_list = true},
             out.emplace_back(Item{Item::Kind::list}).members);
    }
  }

  Item expand_node(const Entries& entries, const Position& position) {
    const bool is_graph = entries.find("@graph") != nullptr && entries.has_only({"@graph", "@id", "@index"});
    Item node{is_graph ? Item::Kind::graph : Item::Kind::node};
    if (const Entry* id = entries.find("@id"); id == nullptr) {
      const bool is_named = position.name != nullptr && (is_graph || !position.name_is_for_graphs);
      node.term = is_named ? *position.name : document_.new_blank();
    } else if (id->value->is_string()) {
      node.term = named_node(id->context->expand(id->value->text, Relative::to_base), *id->value, "node");
    } else {
      document_.fail_at(id->value->place, "invalid @id value");
    }
    for (const Entry& entry : entries.all()) {
      if (!entry.property.starts_with('@')) {
        expand_property(node.term, entry, false);
      } else if (entry.property == "@type") {
        give_types(node.term, entry);
      } else if (entry.property == "@graph") {
        const bool is_default_graph = position.is_root && entries.all().size() == 1;
        expand_graph(node.term, is_default_graph, entry);
      } else if (entry.property == "@included") {
        expand_included(entry);
      } else if (entry.property == "@reverse") {
        expand_reverse(node.term, entry);
      }
    }
    return node;
  }

  void give_types(const Term& node, const Entry& entry) {
    for (const Json& type : entry.value->as_array()) {
      if (type.is_string()) {
        give(node, vocabulary::rdf_type,
             named_node(entry.context->expand(type.text, Relative::to_either), type, "type"));
      } else {
        document_.fail_at(type.place, "invalid type value");
      }
    }
  }

  /// RDF has no graph whose name is not well formed.
  void expand_graph(const Term& name, bool is_default_graph, const Entry& entry) {
    const bool was_muted = std::exchange(muted_, muted_ || !name.view().bound());
    for (const Json& element : entry.value->as_array()) {
      Items nodes;
      expand_in_graph(is_default_graph ? *graph_ : name, entry.context, element, {}, nodes);
    }
    muted_ = was_muted;
  }

  void expand_included(const Entry& entry) {
    Items items;
    expand(entry.context, *entry.value, {.property = "@included"}, items);
    if (!std::ranges::all_of(items, &Item::is_node)) document_.fail_at(entry.value->place, "invalid @included value");
  }

  void expand_reverse(const Term& node, const Entry& reverse) {
    const Json& map = *reverse.value;
    if (!map.is_object()) return document_.fail_at(map.place, "invalid @reverse value");
    const Entries entries(document_, processor_, context_for(reverse.context, map, {}), map);
    for (const Entry& entry : entries.all()) {
      if (is_keyword(entry.property)) {
        document_.fail_at(entry.value->place, "invalid reverse property map");
      } else {
        expand_property(node, entry, true);
      }
    }
  }

  void expand_property(const Term& node, const Entry& entry, bool is_reversed) {
    static const TermDefinition plain;
    const TermDefinition* defined = entry.context->find(entry.value->key);
    const TermDefinition& term = defined == nullptr ? plain : *defined;
    const Term predicate = named_node(entry.property, *entry.value, "property");
    for (const Item& item : values_of(entry, term)) {
      if (is_reversed == term.is_reverse) {
        give_item(node, predicate, item);
      } else if (item.is_node()) {
        give_item(item.term, predicate, Item::of(node));
      } else {
        document_.fail_at(entry.value->place, "invalid reverse property value");
      }
    }
  }

  Items values_of(const Entry& entry, const TermDefinition& term) {
    const Json& value = *entry.value;
    const Containers& container = term.container;
    Items items;
    if (term.type == "@json") {
      items.push_back(Item::of(json_literal(value)));
    } else if (value.is_object() && container.language) {
      expand_language_map(*entry.context, value, items);
    } else if (value.is_object() && (container.index || container.type || container.id)) {
      for (const Json& member : value.items) expand_map_member(entry, term, member, items);
    } else if (container.graph && !container.id && !container.index) {
      expand_as_graphs(entry.context, value, {.property = value.key}, items);
      return items;
    } else {
      expand(entry.context, value, {.property = value.key, .in_list = container.list}, items);
    }
    const bool is_list = !value.is_array() && items.size() == 1 && items.front().kind == Item::Kind::list;
    if (container.list && !is_list &&
        (value.is_array() || !items.empty() || has_key_for(*entry.context, value, "@set"))) {
      Item list{Item::Kind::list, {}, std::exchange(items, {})};
      items.push_back(std::move(list));
    }
    return items;
  }

  /// The values of a graph container. Each is a graph of its own; in a map, one that is a graph object stays as it is.
  void expand_as_graphs(const ContextPtr& context, const Json& value, const Position& position, Items& out) {
    for (const Json& element : value.as_array()) {
      const Term name = position.name == nullptr ? document_.new_blank() : *position.name;
      Items items;
      expand_in_graph(name, context, element, position, items);
      for (Item& item : items) {
        const bool is_first = &item == items.data();
        if (!position.in_map || item.kind != Item::Kind::graph) {
          item = {Item::Kind::graph, is_first || position.name != nullptr ? name : document_.new_blank()};
        }
        out.push_back(std::move(item));
      }
    }
  }

  void expand_language_map(const Context& context, const Json& map, Items& out) {
    for (const Json& member : map.items) {
      const bool has_none = context.expand(member.key, Relative::to_vocabulary) == "@none";
      for (const Json& text : member.as_array()) {
        if (text.is_string()) {
          add({Item::Kind::value, checked(string_term(text.text, has_none ? "" : member.key), text)}, out);
        } else if (!text.is_null()) {
          document_.fail_at(text.place, "invalid language map value");
        }
      }
    }
  }

  /// One key of an index, id or type map, with its values.
  void expand_map_member(const Entry& entry, const TermDefinition& term, const Json& member, Items& out) {
    const Containers& container = term.container;
    const Context& active = *entry.context;
    ContextPtr context = !container.index && active.previous ? active.previous : entry.context;
    if (container.type) context = processor_.enter(context, context->find(member.key), Scope::type_map, member);
    const bool has_key = active.expand(member.key, Relative::to_vocabulary) != "@none";
    const auto key = active.expand(member.key, container.id ? Relative::to_base : Relative::to_either);
    const Term name = has_key && (container.id || container.type) ? named_node(key, member, "key") : Term{};
    const Position position{.property = entry.value->key,
                            .in_map = true,
                            .name = container.id && has_key ? &name : nullptr,
                            .name_is_for_graphs = container.graph};
    Items items;
    container.graph ? expand_as_graphs(context, member, position, items) : expand(context, member, position, items);
    for (Item& item : items) {
      if (has_key && container.type && item.is_node()) give(item.term, vocabulary::rdf_type, name);
      if (has_key && !term.index.empty()) give_index(item, active, term.index, member);
      add(std::move(item), out);
    }
  }

  void give_index(const Item& item, const Context& context, std::string_view property, const Json& member) {
    if (!item.is_node()) return document_.fail_at(member.place, "invalid value object: it cannot have a property");
    const Json key{.kind = Json::Kind::string, .text = member.key};
    give_item(item.term, node_term(context.expand(property, Relative::to_vocabulary)),
              Item::of(scalar_term(context, context.find(property), key)));
  }

  void give_item(const Term& subject, const Term& predicate, const Item& object) {
    if (!subject.view().bound() || predicate.kind != TermKind::iri) return;
    if (object.kind != Item::Kind::list) return give(subject, predicate.value, object.term);
    static const Term first = Term::iri(vocabulary::rdf_first);
    Term last = subject;
    std::string_view link = predicate.value;
    for (const Item& member : object.members) {
      Term cell = document_.new_blank();
      give(last, std::exchange(link, vocabulary::rdf_rest), cell);
      give_item(cell, first, member);
      last = std::move(cell);
    }
    give(last, link, Term::iri(vocabulary::rdf_nil));
  }

  void give(const Term& subject, std::string_view predicate, const Term& object) {
    if (muted_ || !subject.view().bound() || !object.view().bound()) return;
    document_.set_graph(graph_->view());
    document_.give(subject.view(), TermView::iri(predicate), object.view());
  }

  Document& document_;
  ContextProcessor& processor_;
  bool muted_ = false;
  Term default_graph_;
  const Term* graph_ = &default_graph_;
};

}  // namespace

void expand_to_triples(Document& document, ContextProcessor& processor, const ContextPtr& context, const Json& root) {
  Expansion expansion(document, processor);
  for (const Json& element : root.as_array()) {
    Items nodes;
    expansion.expand(context, element, {.is_root = root.is_object()}, nodes);
  }
  document.set_graph({});
}

}  // namespace wend::rdf::jsonld
