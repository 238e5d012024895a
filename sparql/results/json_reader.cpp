#include <algorithm>
#include <boost/json/basic_parser_impl.hpp>
#include <limits>

#include "base/encoding.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/results/readers.hpp"

namespace wend::sparql::results {
namespace {

namespace json = boost::json;

/// Follows the parser's events, so that the rows before a fault are kept and no tree is built.
class JsonEvents {
 public:
  static constexpr std::size_t max_array_size = std::numeric_limits<std::size_t>::max();
  static constexpr std::size_t max_object_size = max_array_size;
  static constexpr std::size_t max_string_size = max_array_size;
  static constexpr std::size_t max_key_size = max_array_size;

  explicit JsonEvents(Collector& collector) : collector_(collector) {}

  /// Empty unless the JSON is good and a term in it is not.
  [[nodiscard]] const std::string& fault() const { return fault_; }

  bool on_object_begin(json::error_code& error) {
    if (at_term()) terms_.emplace_back();
    if (terms_.size() > rdf::max_triple_term_depth + 1) return refuse(rdf::triple_term_too_deep(), error);
    return enter();
  }
  bool on_object_end(std::size_t /*size*/, json::error_code& error) {
    const bool ends_term = is_in_term();
    path_.pop_back();
    if (is_in_bindings(row_depth)) collector_.end_row();
    if (!ends_term) return true;
    rdf::Term term = terms_.back().term();
    terms_.pop_back();
    if (!term.view().bound()) return refuse("a binding is no RDF term", error);
    if (terms_.empty()) {
      collector_.bind(path_.back(), std::move(term));
    } else {
      terms_.back().parts.at(part_index()) = std::move(term);
    }
    return true;
  }
  bool on_array_begin(json::error_code& /*error*/) {
    if (is_in_bindings(row_depth - 1)) collector_.recognize();
    return enter();
  }
  bool on_array_end(std::size_t /*size*/, json::error_code& /*error*/) {
    path_.pop_back();
    return true;
  }

  bool on_key_part(json::string_view part, std::size_t /*size*/, json::error_code& /*error*/) { return gather(part); }
  bool on_key(json::string_view part, std::size_t /*size*/, json::error_code& /*error*/) {
    gather(part);
    path_.back() = std::exchange(text_, {});
    return true;
  }
  bool on_string_part(json::string_view part, std::size_t /*size*/, json::error_code& /*error*/) {
    return gather(part);
  }
  bool on_string(json::string_view part, std::size_t /*size*/, json::error_code& /*error*/) {
    gather(part);
    return scalar();
  }
  bool on_number_part(json::string_view part, json::error_code& /*error*/) { return gather(part); }
  bool on_int64(std::int64_t /*value*/, json::string_view part, json::error_code& error) {
    return on_string(part, 0, error);
  }
  bool on_uint64(std::uint64_t /*value*/, json::string_view part, json::error_code& error) {
    return on_string(part, 0, error);
  }
  bool on_double(double /*value*/, json::string_view part, json::error_code& error) {
    return on_string(part, 0, error);
  }
  bool on_bool(bool truth, json::error_code& error) { return on_string(truth ? "true" : "false", 0, error); }

  static bool on_null(json::error_code& /*error*/) { return true; }
  static bool on_document_begin(json::error_code& /*error*/) { return true; }
  static bool on_document_end(json::error_code& /*error*/) { return true; }
  static bool on_comment_part(json::string_view /*part*/, json::error_code& /*error*/) { return true; }
  static bool on_comment(json::string_view /*part*/, json::error_code& /*error*/) { return true; }

 private:
  static constexpr std::size_t row_depth = 3;
  static constexpr std::size_t term_depth = 4;

  [[nodiscard]] bool is_in_bindings(std::size_t depth) const {
    return path_.size() == depth && path_[0] == "results" && path_[1] == "bindings";
  }

  [[nodiscard]] std::size_t part_index() const {
    return static_cast<std::size_t>(std::ranges::find(rdf::part_names, path_.back()) - rdf::part_names.begin());
  }

  /// Whether an object that starts here is a term. The parts of a triple term are two levels down, in its "value".
  [[nodiscard]] bool at_term() const {
    if (!is_in_bindings(term_depth + 2 * terms_.size())) return false;
    return terms_.empty() || (path_[path_.size() - 2] == "value" && part_index() < rdf::part_names.size());
  }

  [[nodiscard]] bool is_in_term() const {
    return !terms_.empty() && path_.size() + 1 == term_depth + 2 * terms_.size();
  }

  bool refuse(std::string fault, json::error_code& error) {
    fault_ = std::move(fault);
    error = json::error::syntax;
    return false;
  }

  bool enter() {
    path_.emplace_back();
    return true;
  }

  bool gather(std::string_view part) {
    text_ += part;
    return true;
  }

  bool scalar() {
    std::string text = std::exchange(text_, {});
    if (is_in_term()) {
      if (std::string* field = field_named(path_.back())) *field = std::move(text);
    } else if (path_.size() == 3 && path_[0] == "head" && path_[1] == "vars") {
      collector_.declare(std::move(text));
    } else if (path_.size() == 1 && path_[0] == "boolean" && (text == "true" || text == "false")) {
      collector_.answer(text == "true");
    }
    return true;
  }

  std::string* field_named(std::string_view key) {
    TermFields& fields = terms_.back();
    if (key == "type") return &fields.kind;
    if (key == "value") return &fields.value;
    if (key == "datatype") return &fields.datatype;
    if (key == "its:dir") return &fields.direction;
    return key == "xml:lang" ? &fields.language : nullptr;
  }

  Collector& collector_;
  std::vector<std::string> path_;  ///< The current key of each open object; nothing for an open array.
  std::string text_, fault_;
  std::vector<TermFields> terms_;  ///< Those that are open: more than one within a triple term.
};

}  // namespace

std::optional<Error> read_json(std::string_view text, Collector& collector) {
  json::parse_options options;
  options.max_depth += 2 * rdf::max_triple_term_depth;
  json::basic_parser<JsonEvents> parser(options, collector);
  json::error_code error;
  const std::size_t read = parser.write_some(false, text.data(), text.size(), error);
  if (!error && read == text.size()) return std::nullopt;
  if (!parser.handler().fault().empty()) return error_at(text, read, parser.handler().fault());
  return error_at(text, read, error ? "bad JSON: " + error.message() : "other text follows the results");
}

}  // namespace wend::sparql::results
