#include "planner/federation/void_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <set>
#include <unordered_map>

#include "rdf/iri.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::planner {
namespace {

using rdf::TermId;
using Nodes = std::vector<TermId>;

constexpr std::string_view void_namespace = "http://rdfs.org/ns/void#";
constexpr std::string_view service_namespace = "http://www.w3.org/ns/sparql-service-description#";
/// Stands for the partitions that extensions of VoID add, by datatype or by language.
constexpr const char* other_partition = "otherPartition";

/// The local name of a term of VoID or of the SPARQL service description, which have no name in common that matters.
std::string_view void_name_of(std::string_view iri) {
  // The example in the VoID note has these names from a draft of the service description.
  if (iri.starts_with(service_namespace) && iri.ends_with("#url")) return "endpoint";
  if (iri.starts_with(service_namespace) && iri.ends_with("#defaultDatasetDescription")) return "defaultDataset";
  for (const std::string_view space : {void_namespace, service_namespace}) {
    if (iri.starts_with(space)) return iri.substr(space.size());
  }
  return iri.ends_with("Partition") ? other_partition : "";
}

bool takes_an_iri(std::string_view name) {
  constexpr std::array names{"sparqlEndpoint", "endpoint",      "vocabulary", "linkPredicate",
                             "subjectsTarget", "objectsTarget", "target",     "subset",
                             "property",       "class",         "dataDump"};
  return std::ranges::find(names, name) != names.end();
}

std::string_view without_padding(std::string_view text) {
  constexpr std::string_view padding = " \t\r\n<>";
  text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
  return text.substr(0, text.find_last_not_of(padding) + 1);
}

/// Interns a term of one of several numbered documents, whose blank nodes stay apart.
TermId intern_apart(rdf::Dictionary& terms, rdf::TermView term, unsigned document) {
  if (!term.is_blank()) return terms.intern(term);
  return terms.intern(rdf::TermView::blank(std::to_string(document) + " " + std::string(term.value)));
}

/// Turns the graph of a VoidReader into datasets. Its predicates are local names.
class Interpreter {
 public:
  Interpreter(const rdf::Dictionary& terms, const rdf::Graph& graph, std::vector<std::string>& warnings)
      : terms_(terms), graph_(graph), warnings_(warnings) {}

  Descriptions run(const Nodes& with_strings) {
    for (const char* property : {"subjectsTarget", "objectsTarget", "target", "linkPredicate"}) {
      for (const TermId node : subjects(property)) linksets_.insert(node);
    }
    find_endpoints();
    for (const auto& [node, endpoint] : endpoints_) dataset_of(node);
    for (const TermId node : subjects("dataDump")) {
      if (is_served(node)) continue;
      const DatasetId id = dataset_of(node);
      add_texts(node, "dataDump", result_.datasets[id].dumps);
    }
    for (const char* property : {"Dataset", "uriSpace", "vocabulary"}) {
      for (const TermId node : subjects(property)) check_endpoint(node);
    }
    for (const TermId linkset : linksets_) add_linkset(linkset);
    // That a part of a dataset has linksets says nothing of the rest of it.
    for (DatasetId id = 0; id < result_.datasets.size(); ++id) {
      if (!states_linksets_.contains(id)) result_.datasets[id].linksets.clear();
    }
    warn_of_strings(with_strings);
    return std::move(result_);
  }

 private:
  [[nodiscard]] Nodes find(TermId subject, std::string_view property, TermId object) const {
    Nodes found;
    const TermId predicate = terms_.find(rdf::TermView::iri(property));
    if (predicate == rdf::no_term) return found;
    graph_.for_each({subject, predicate, object},
                    [&](const rdf::Quad& quad) { found.push_back(quad[subject == rdf::no_term ? 0 : 2]); });
    return found;
  }
  [[nodiscard]] Nodes objects(TermId node, std::string_view property) const {
    return find(node, property, rdf::no_term);
  }
  [[nodiscard]] Nodes subjects(std::string_view property, TermId object = rdf::no_term) const {
    return find(rdf::no_term, property, object);
  }
  [[nodiscard]] std::string text_of(TermId node) const { return std::string(terms_[node].value); }

  [[nodiscard]] std::uint64_t count(TermId node, std::string_view property) const {
    std::uint64_t most = 0;
    for (const TermId object : objects(node, property)) {
      const std::string_view digits = terms_[object].value;
      std::uint64_t value = 0;
      if (std::from_chars(digits.begin(), digits.end(), value).ptr == digits.end()) most = std::max(most, value);
    }
    return most;
  }
  [[nodiscard]] Counts counts_of(TermId node) const {
    return {count(node, "triples"), count(node, "distinctSubjects"), count(node, "distinctObjects")};
  }

  /// The datasets that the node is directly a part of. Some descriptions make a dataset a subset of its own linkset.
  [[nodiscard]] Nodes parents(TermId node) const {
    Nodes found;
    for (const char* property : {"subset", "classPartition", "propertyPartition", other_partition}) {
      std::ranges::copy_if(subjects(property, node), std::back_inserter(found),
                           [&](TermId parent) { return !linksets_.contains(parent); });
    }
    return found;
  }

  /// The node and all that `step` leads to from it, nearest first. Ends on cycles.
  template <class Step>
  static Nodes closure(TermId node, Step step) {
    Nodes found{node};
    std::set<TermId> seen{node};
    for (std::size_t at = 0; at < found.size(); ++at) {
      std::ranges::copy_if(step(found[at]), std::back_inserter(found),
                           [&](TermId next) { return seen.insert(next).second; });
    }
    return found;
  }
  [[nodiscard]] Nodes lineage(TermId node) const {
    return closure(node, [&](TermId part) { return parents(part); });
  }

  void find_endpoints() {
    const auto serve = [&](TermId node, TermId endpoint) {
      if (terms_.is_iri(endpoint) && rdf::is_absolute(terms_[endpoint].value)) endpoints_.emplace(node, endpoint);
    };
    for (const TermId node : subjects("sparqlEndpoint")) {
      for (const TermId endpoint : objects(node, "sparqlEndpoint")) serve(node, endpoint);
    }
    for (const TermId service : subjects("endpoint")) {
      const TermId endpoint = objects(service, "endpoint").front();
      const ServiceGraphs graphs = graphs_of(service);
      for (const Nodes* nodes : {&graphs.in_default, &graphs.named}) {
        for (const TermId graph : *nodes) serve(graph, endpoint);
      }
      for (const TermId graph : graphs.named) graph_names_.emplace(graph, graphs.names);
    }
  }

  /// What a service description lists.
  struct ServiceGraphs {
    Nodes in_default;  ///< The default graph, or the named graphs that make it up. Or else the service itself.
    Nodes named;       ///< The named graphs that must be asked for by name.
    std::vector<std::string> names;
  };

  ServiceGraphs graphs_of(TermId service) {
    ServiceGraphs graphs;
    std::uint64_t named_triples = 0;
    for (const TermId dataset : objects(service, "defaultDataset")) {
      std::ranges::copy(objects(dataset, "defaultGraph"), std::back_inserter(graphs.in_default));
      for (const TermId named : objects(dataset, "namedGraph")) {
        // A graph that is only named may hold anything.
        const Nodes described = objects(named, "graph");
        for (const TermId graph : described.empty() ? Nodes{named} : described) {
          graphs.named.push_back(graph);
          named_triples += count(graph, "triples");
        }
        add_texts(named, "name", graphs.names);
        if (objects(named, "name").empty() && terms_.is_iri(named)) graphs.names.push_back(text_of(named));
      }
    }
    const TermId union_feature = terms_.find(rdf::TermView::iri(std::string(service_namespace) + "UnionDefaultGraph"));
    if (std::ranges::count(objects(service, "feature"), union_feature) > 0 && !graphs.named.empty()) {
      // The parts tell more than a whole that is only counted, unless the counts show that some are not listed.
      std::erase_if(graphs.in_default, [&](TermId whole) {
        const bool is_its_parts = objects(whole, "propertyPartition").empty() &&
                                  (named_triples == 0 || count(whole, "triples") <= named_triples);
        return is_its_parts && checked_.insert(whole).second;
      });
      std::ranges::copy(std::exchange(graphs.named, {}), std::back_inserter(graphs.in_default));
    }
    if (graphs.in_default.empty() && graphs.named.empty()) graphs.in_default.push_back(service);
    return graphs;
  }

  /// The node that stands for this one: the widest dataset around it at its endpoint, or itself if it has no endpoint.
  TermId whole_of(TermId node) {
    const auto [known, is_new] = wholes_.emplace(node, node);
    if (!is_new) return known->second;
    TermId endpoint = rdf::no_term;
    for (const TermId around : lineage(node)) {
      const auto own = endpoints_.find(around);
      if (own == endpoints_.end() || (endpoint != rdf::no_term && own->second != endpoint)) continue;
      endpoint = own->second;
      known->second = around;
    }
    return known->second;
  }

  DatasetId dataset_of(TermId node) {
    const TermId whole = node == rdf::no_term ? node : whole_of(node);
    const auto [known, is_new] = ids_.emplace(whole, static_cast<DatasetId>(result_.datasets.size()));
    if (is_new) result_.datasets.push_back(whole == rdf::no_term ? Dataset{} : describe(whole));
    return known->second;
  }

  [[nodiscard]] Dataset describe(TermId node) const {
    Dataset dataset{.counts = counts_of(node)};
    if (const auto endpoint = endpoints_.find(node); endpoint != endpoints_.end()) {
      dataset.endpoint = text_of(endpoint->second);
    }
    if (const auto names = graph_names_.find(node); names != graph_names_.end()) dataset.ask_for_graphs(names->second);
    dataset.name = terms_.is_iri(node) ? text_of(node) : dataset.endpoint;
    // What the dataset leaves unsaid is bounded by what a dataset around it says.
    for (const TermId around : lineage(node)) {
      if (dataset.uri_spaces.empty() && dataset.uri_patterns.empty()) add_spaces(around, dataset);
      if (dataset.vocabularies.empty()) add_texts(around, "vocabulary", dataset.vocabularies);
    }
    add_partitions(node, dataset);
    for (const TermId part : closure(node, [&](TermId whole) { return parts_of(whole); })) {
      if (part != node) widen(dataset, part);
    }
    return dataset;
  }

  [[nodiscard]] Nodes subsets(TermId node) const {
    return linksets_.contains(node) ? Nodes() : objects(node, "subset");
  }

  /// The subsets, and the partitions that are partitioned in turn.
  [[nodiscard]] Nodes parts_of(TermId node) const {
    Nodes parts = subsets(node);
    const auto is_partitioned = [&](TermId partition) {
      return !objects(partition, "classPartition").empty() || !objects(partition, "propertyPartition").empty();
    };
    for (const char* property : {"classPartition", "propertyPartition"}) {
      std::ranges::copy_if(objects(node, property), std::back_inserter(parts), is_partitioned);
    }
    return parts;
  }

  /// Adds what a part has to the lists that the whole states. Those that it does not state stay unknown.
  void widen(Dataset& dataset, TermId part) const {
    if (!dataset.uri_spaces.empty() || !dataset.uri_patterns.empty()) add_spaces(part, dataset);
    if (!dataset.vocabularies.empty()) add_texts(part, "vocabulary", dataset.vocabularies);
    Dataset own;
    add_partitions(part, own);
    if (!dataset.properties.empty()) {
      for (const auto& [property, counts] : own.properties) dataset.properties.try_emplace(property);
    }
    if (!dataset.classes.empty()) dataset.classes.merge(own.classes);
  }

  void add_texts(TermId node, std::string_view property, std::vector<std::string>& texts) const {
    for (const TermId object : objects(node, property)) {
      if (!terms_[object].is_blank()) texts.push_back(text_of(object));
    }
  }

  void add_spaces(TermId node, Dataset& dataset) const {
    add_texts(node, "uriSpace", dataset.uri_spaces);
    add_texts(node, "uriRegexPattern", dataset.uri_patterns);
  }

  void add_partitions(TermId node, Dataset& dataset) const {
    for (const TermId partition : objects(node, "propertyPartition")) {
      for (const TermId property : objects(partition, "property")) {
        dataset.properties[text_of(property)] = counts_of(partition);
      }
    }
    for (const TermId partition : objects(node, "classPartition")) {
      for (const TermId type : objects(partition, "class"))
        dataset.classes[text_of(type)] = count(partition, "entities");
    }
  }

  /// Whether an endpoint has the dataset, or a part of it.
  bool is_served(TermId node) {
    const Nodes parts = closure(node, [&](TermId whole) { return subsets(whole); });
    return endpoints_.contains(whole_of(node)) ||
           std::ranges::any_of(parts, [&](TermId part) { return endpoints_.contains(part); });
  }

  void check_endpoint(TermId node) {
    if (linksets_.contains(node) || !checked_.insert(node).second || is_served(node)) return;
    const bool is_target = !subjects("objectsTarget", node).empty() || !subjects("target", node).empty();
    if (!terms_.is_iri(node) && (is_target || !parents(node).empty())) return;
    const auto has_dump = [&](TermId other) { return !objects(other, "dataDump").empty(); };
    if (std::ranges::any_of(lineage(node), has_dump) ||
        std::ranges::any_of(closure(node, [&](TermId whole) { return subsets(whole); }), has_dump)) {
      return;
    }
    warnings_.push_back("dataset " + label_of(node) + " has no usable void:sparqlEndpoint, so it is not asked");
  }

  [[nodiscard]] std::string label_of(TermId node) const {
    if (terms_.is_iri(node)) return text_of(node);
    for (const char* property : {"sparqlEndpoint", "uriSpace"}) {
      if (const Nodes values = objects(node, property); !values.empty()) return "[" + text_of(values.front()) + "]";
    }
    return "[]";
  }

  void add_linkset(TermId linkset) {
    Nodes from = objects(linkset, "subjectsTarget");
    Nodes to = objects(linkset, "objectsTarget");
    const Nodes either = objects(linkset, "target");
    const Nodes predicates = objects(linkset, "linkPredicate");
    const Nodes holders = parents(linkset);
    const bool exact = from.size() == 1 && to.size() == 1 && predicates.size() == 1;
    if (from.empty()) from = either.empty() ? holders : either;
    if (to.empty()) to = either.size() > 1 ? either : Nodes{rdf::no_term};

    Linkset link{.triples = exact ? count(linkset, "triples") : 0};
    for (const TermId source : from) {
      if (whole_of(source) == source) states_linksets_.insert(dataset_of(source));
      for (const TermId target : to) {
        if (target == source) continue;
        link.target = dataset_of(target);
        add_links(dataset_of(source), link, predicates);
        for (const TermId holder : holders) add_foreign_links(dataset_of(holder), dataset_of(source), link, predicates);
      }
    }
  }

  void add_links(DatasetId id, Linkset link, const Nodes& predicates) {
    std::vector<Linkset>& linksets = result_.datasets[id].linksets;
    if (predicates.empty()) linksets.push_back(link);
    for (const TermId predicate : predicates) {
      link.predicate = text_of(predicate);
      linksets.push_back(link);
    }
  }

  /// A dataset that holds the links of another has that one's subjects too.
  void add_foreign_links(DatasetId holder, DatasetId source, const Linkset& link, const Nodes& predicates) {
    if (holder == source) return;
    add_links(holder, {.target = link.target}, predicates);
    Dataset& dataset = result_.datasets[holder];
    const Dataset& other = result_.datasets[source];
    if (dataset.uri_spaces.empty() && dataset.uri_patterns.empty()) return;
    if (!widened_.emplace(holder, source).second) return;
    std::ranges::copy(other.uri_spaces, std::back_inserter(dataset.uri_spaces));
    std::ranges::copy(other.uri_patterns, std::back_inserter(dataset.uri_patterns));
    if (other.uri_spaces.empty() && other.uri_patterns.empty()) {
      dataset.uri_spaces.clear();
      dataset.uri_patterns.clear();
    }
  }

  void warn_of_strings(const Nodes& nodes) {
    std::set<TermId> datasets;
    for (const TermId node : nodes) {
      const Nodes sources = objects(node, "subjectsTarget");
      datasets.insert(whole_of(sources.empty() ? node : sources.front()));
    }
    for (const TermId dataset : datasets) {
      warnings_.push_back("dataset " + label_of(dataset) + " has strings in place of IRIs, which are read as IRIs");
    }
  }

  const rdf::Dictionary& terms_;
  const rdf::Graph& graph_;
  std::vector<std::string>& warnings_;
  std::set<TermId> linksets_, checked_;
  std::map<TermId, TermId> endpoints_;
  std::map<TermId, std::vector<std::string>> graph_names_;  ///< For a named graph, all those of its service.
  std::unordered_map<TermId, TermId> wholes_;
  std::unordered_map<TermId, DatasetId> ids_;
  std::set<DatasetId> states_linksets_;
  std::set<std::pair<DatasetId, DatasetId>> widened_;
  Descriptions result_;
};

}  // namespace

rdf::TripleSink VoidReader::next_document() {
  return [this, document = documents_++](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
    // A type is kept as a property of its name.
    const bool is_type = predicate.value == rdf::vocabulary::rdf_type;
    const std::string_view name = void_name_of(is_type ? object.value : predicate.value);
    if (name.empty() || object.is_triple() || (is_type && !object.value.starts_with(void_namespace))) return;
    ++statements_;
    const TermId node = intern_apart(terms_, subject, document);
    if (object.is_literal() && name != "uriRegexPattern") object.value = without_padding(object.value);
    if (object.is_literal() && takes_an_iri(name)) {
      object = rdf::TermView::iri(object.value);
      with_strings_.push_back(node);
    }
    graph_.insert({node, terms_.intern(rdf::TermView::iri(name)), intern_apart(terms_, object, document)});
  };
}

Descriptions VoidReader::descriptions(std::vector<std::string>& warnings) const {
  return Interpreter(terms_, graph_, warnings).run(with_strings_);
}

}  // namespace wend::planner
