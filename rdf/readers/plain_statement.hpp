#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/serd_parser.hpp"
#include "rdf/readers/turtle_lexer.hpp"

namespace wend::rdf {

/// Reads the statements whose tokens are their terms as they stand: absolute IRIs, prefixed names and strings, all
/// without escapes. Most statements on the web are such, and Serd would go through them again byte by byte.
class PlainStatementReader {
 public:
  /// `abbreviates` is whether the syntax has `a`, `;` and `,`. `parser` knows the prefixes.
  PlainStatementReader(bool abbreviates, const SerdParser& parser, Document& document)
      : abbreviates_(abbreviates), parser_(parser), document_(document) {}

  /// False, with nothing given, for any other statement, be it valid or not.
  bool read(TurtleTokens tokens);

 private:
  struct Name {
    std::string_view space;  ///< Empty unless it has a prefix.
    std::string_view rest;

    /// May point into `room`.
    std::string_view whole(std::string& room) const;
  };

  struct Property {
    Name predicate;
    Name iri;  ///< The object, or the datatype of the literal.
    std::optional<std::string_view> lexical;
    std::string_view language;
  };

  [[nodiscard]] std::optional<Name> name_of(const TurtleToken& token) const;
  bool take_property(const Name& predicate, TurtleTokens& tokens);
  void give(const Name& subject);

  bool abbreviates_;
  const SerdParser& parser_;
  Document& document_;
  std::vector<Property> properties_;
  std::string subject_room_, predicate_room_, object_room_;
};

/// Whether a prefixed name may end in this as it stands.
bool is_regular_local_name(std::string_view local);

}  // namespace wend::rdf
