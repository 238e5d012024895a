#pragma once

#include <serd/serd.h>

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/document.hpp"

namespace wend::rdf {

/// Parses the statements of one document with Serd, one at a time. A statement gives all its triples or none.
class SerdParser {
 public:
  struct Fault {
    std::size_t offset = 0;  ///< In the statement.
    std::string message;
  };

  SerdParser(SerdSyntax syntax, Document& document);
  SerdParser(const SerdParser&) = delete;
  SerdParser& operator=(const SerdParser&) = delete;

  /// The statement must be on one line, without a zero byte, and of bounded nesting.
  std::optional<Fault> parse(const std::string& statement);

  /// Null if the prefix was not declared.
  [[nodiscard]] const std::string* find_namespace(std::string_view prefix) const;

 private:
  /// A term of the statement in hand. Its text is in `held_text_`: the value, then the datatype or the language.
  struct HeldTerm {
    TermKind kind;
    bool has_language;
    std::size_t value_size;
    std::size_t suffix_size;
  };

  void start_reader();
  SerdStatus on_base(const SerdNode& iri);
  SerdStatus on_prefix(const SerdNode& name, const SerdNode& iri);
  SerdStatus on_error(const SerdError& error);
  bool hold(const SerdNode& node, const SerdNode* datatype = nullptr, const SerdNode* language = nullptr);
  bool append_node(const SerdNode& node);
  bool refuse(std::string_view text, std::string message);
  void give_held();

  SerdSyntax syntax_;
  Document& document_;
  std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader_{nullptr, serd_reader_free};
  std::size_t restarts_ = 0;
  std::string base_;
  std::map<std::string, std::string, std::less<>> namespaces_;

  std::string_view statement_;
  bool has_escapes_ = false;
  std::optional<Fault> fault_;
  std::string held_text_;
  std::vector<HeldTerm> held_;
};

}  // namespace wend::rdf
