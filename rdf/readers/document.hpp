#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "rdf/reader.hpp"

namespace wend::rdf {

/// What each reader works on: the text as valid UTF-8, and the place for its triples and faults.
class Document {
 public:
  Document(std::string_view text, const Source& source, const TripleSink& sink, Reading& reading);

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] Reading& reading() { return reading_; }
  [[nodiscard]] std::size_t triples() const { return triples_; }

  void give(TermView subject, TermView predicate, TermView object);
  /// Says which graph the triples after this are in: unbound for the default graph, in which a document starts.
  void set_graph(TermView name) const {
    if (source_.on_graph) source_.on_graph(name);
  }
  /// A node that differs from all before it, and from all that `blank_label` names.
  Term new_blank();

  /// Notes a fault that lost statements.
  void fail(Error error);
  /// The same, for a fault at `place`, which points into the text.
  void fail_at(const char* place, std::string message);
  /// The same, for a fault that loses the rest of the text. It is listed even if the list of errors is full.
  void cut_at(const char* place, std::string message);
  /// Notes something that the syntax allows, and says to leave out. In a strict source that is no error.
  void omit_at(const char* place, std::string message);
  /// Notes a fault that lost nothing.
  void repair(Error error);

  /// Counts work, in bytes of text made, against the limit on expansion. False once the reader has to stop.
  bool spend(std::size_t bytes);
  /// Whether the reader has to stop: at the limit on expansion, or after an error in a strict source.
  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  std::string_view text_;
  const Source& source_;
  const TripleSink& sink_;
  Reading& reading_;
  std::size_t allowance_;
  std::size_t triples_ = 0;
  std::size_t blanks_ = 0;
  bool stopped_ = false;
};

/// A label that is valid in Turtle, for the blank node that a document calls by any name.
std::string blank_label(std::string_view name);

/// Where a piece of text starts, as a place to report or to cut at. It is no C string.
constexpr const char* place_of(std::string_view piece) { return piece.data(); }

/// Whether the pointer is into the text, or to its end.
bool lies_in(std::string_view text, const char* place);

/// The language of an `xml:lang` or `lang` attribute as a tag in lower case, or nothing if it cannot be one.
std::string language_of_attribute(std::string_view value);

/// Resolves the value of an attribute, in which a space or the like stands for its percent-encoding.
std::string iri_of_attribute(std::string_view base, std::string_view value);

std::string too_deep();
std::string too_many_errors();

/// A piece of a document for a message: in quotes, printable and short.
std::string quote(std::string_view text);

}  // namespace wend::rdf
