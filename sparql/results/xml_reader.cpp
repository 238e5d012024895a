#include <expat.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "base/ascii.hpp"
#include "rdf/readers/xml_position.hpp"
#include "rdf/triple_term.hpp"
#include "sparql/results/readers.hpp"

namespace wend::sparql::results {
namespace {

class XmlResults {
 public:
  explicit XmlResults(Collector& collector) : collector_(collector) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) { of(self).start(local(name), attributes); },
        [](void* self, const char* name) { of(self).end(local(name)); });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
      of(self).text_.append(text, static_cast<std::size_t>(size));
    });
  }

  std::optional<Error> read(std::string_view text) {
    constexpr std::size_t block = std::size_t{1} << 24U;
    for (bool is_last = false; !is_last;) {
      const std::string_view part = text.substr(0, block);
      text.remove_prefix(part.size());
      is_last = text.empty();
      if (XML_Parse(parser_.get(), part.data(), static_cast<int>(part.size()), is_last ? 1 : 0) == XML_STATUS_OK)
        continue;
      if (fault_.empty()) fault_ = std::string("bad XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get()));
      return Error{fault_, static_cast<std::uint32_t>(rdf::xml_position::line(parser_.get()))};
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t term_depth = 5;

  static XmlResults& of(void* self) { return *static_cast<XmlResults*>(self); }
  static std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

  static std::string attribute(const char** attributes, std::string_view name) {
    for (; *attributes != nullptr; attributes += 2) {
      if (local(attributes[0]) == name) return attributes[1];
    }
    return "";
  }

  void start(std::string_view name, const char** attributes) {
    if (++depth_ == 1 && name != "sparql") stop("the root element is not <sparql>");
    if (depth_ == 2 && name == "results") collector_.recognize();
    if (depth_ == 3 && name == "variable") collector_.declare(attribute(attributes, "name"));
    if (depth_ == 4) variable_ = attribute(attributes, "name");
    text_.clear();
    // A triple term holds its parts two levels down, in <subject>, <predicate> and <object>.
    if (depth_ != term_depth + 2 * terms_.size() || name == "unbound") return;
    if (terms_.size() > rdf::max_triple_term_depth) return stop(rdf::triple_term_too_deep());
    terms_.push_back({.kind = std::string(name),
                      .datatype = attribute(attributes, "datatype"),
                      .language = attribute(attributes, "lang"),
                      .direction = attribute(attributes, "dir")});
  }

  void end(std::string_view name) {
    const std::size_t depth = depth_--;
    if (!fault_.empty()) return;
    if (depth == 2 && name == "boolean") collector_.answer(ascii::trim(text_) == "true" || ascii::trim(text_) == "1");
    if (depth == 3 && name == "result") collector_.end_row();
    if (terms_.empty()) return;
    const std::size_t depth_of_term = term_depth + 2 * (terms_.size() - 1);
    if (depth == depth_of_term) return end_term();
    const auto* part = std::ranges::find(rdf::part_names, name);
    if (depth != depth_of_term + 1 || part == rdf::part_names.end()) return;
    terms_.back().parts.at(static_cast<std::size_t>(part - rdf::part_names.begin())) = std::exchange(part_, {});
  }

  void end_term() {
    TermFields& fields = terms_.back();
    fields.value = fields.kind == "literal" ? std::string_view(text_) : ascii::trim(text_);
    part_ = fields.term();
    terms_.pop_back();
    if (!part_.view().bound()) return stop("a binding is no RDF term");
    if (terms_.empty()) collector_.bind(variable_, std::exchange(part_, {}));
  }

  void stop(std::string_view fault) {
    fault_ = fault;
    XML_StopParser(parser_.get(), XML_FALSE);
  }

  Collector& collector_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
  std::size_t depth_ = 0;
  std::string variable_, fault_, text_;
  std::vector<TermFields> terms_;  ///< Those that are open: more than one within a triple term.
  rdf::Term part_;                 ///< The term in the <subject>, <predicate> or <object> that is about to end.
};

}  // namespace

std::optional<Error> read_xml(std::string_view text, Collector& collector) { return XmlResults(collector).read(text); }

}  // namespace wend::sparql::results
