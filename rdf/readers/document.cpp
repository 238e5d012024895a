#include "rdf/readers/document.hpp"

#include <fmt/core.h>

#include "base/ascii.hpp"
#include "base/checkpoint.hpp"
#include "base/encoding.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "rdf/iri.hpp"
#include "rdf/readers/limits.hpp"

namespace wend::rdf {

Document::Document(std::string_view text, const Source& source, const TripleSink& sink, Reading& reading)
    : text_(text),
      source_(source),
      sink_(sink),
      reading_(reading),
      allowance_(limits::expansion_allowance + limits::expansion_factor * text.size()) {}

void Document::give(TermView subject, TermView predicate, TermView object) {
  if (!spend(subject.value.size() + predicate.value.size() + object.value.size() + object.datatype.size() +
             object.language.size())) {
    return;
  }
  ++triples_;
  sink_(subject, predicate, object);
}

Term Document::new_blank() { return Term::blank("b" + std::to_string(++blanks_)); }

void Document::fail(Error error) {
  if (!stopped_ && reading_.errors.size() < limits::listed_errors) reading_.errors.push_back(std::move(error));
  stopped_ = stopped_ || source_.strict;
}

void Document::fail_at(const char* place, std::string message) {
  checkpoint(16);
  // Finding the line takes time, so it is done only for the errors that are listed.
  if (stopped_ || reading_.errors.size() >= limits::listed_errors) return;
  fail(error_at(text_, static_cast<std::size_t>(place - text_.data()), std::move(message)));
}

void Document::cut_at(const char* place, std::string message) {
  if (stopped_ || reading_.errors.size() > limits::listed_errors) return;
  reading_.errors.push_back(error_at(text_, static_cast<std::size_t>(place - text_.data()), std::move(message)));
  stopped_ = source_.strict;
}

void Document::omit_at(const char* place, std::string message) {
  if (!source_.strict) return fail_at(place, std::move(message));
  if (reading_.repairs.size() >= limits::listed_errors) return;
  repair(error_at(text_, static_cast<std::size_t>(place - text_.data()), std::move(message)));
}

void Document::repair(Error error) {
  if (reading_.repairs.size() < limits::listed_errors) reading_.repairs.push_back(std::move(error));
}

bool Document::spend(std::size_t bytes) {
  checkpoint(2 + bytes / 64);
  if (bytes <= allowance_) {
    allowance_ -= bytes;
  } else if (!stopped_) {
    reading_.errors.push_back({fmt::format("the document expands past the limit of {} MiB plus {} times its size",
                                           limits::expansion_allowance >> 20U, limits::expansion_factor)});
    stopped_ = true;
  }
  return !stopped_;
}

std::string blank_label(std::string_view name) {
  std::string label = "n";
  for (const char c : name) {
    if (ascii::is_alphanumeric(c)) {
      label += c;
    } else {
      ascii::append_hex(label += '_', c);
    }
  }
  return label;
}

bool lies_in(std::string_view text, const char* place) {
  return std::less_equal<>()(text.data(), place) && std::less_equal<>()(place, text.data() + text.size());
}

std::string language_of_attribute(std::string_view value) {
  std::string tag = ascii::to_lower(ascii::trim(value));
  std::ranges::replace(tag, '_', '-');
  return is_language_tag(tag) ? tag : std::string();
}

std::string iri_of_attribute(std::string_view base, std::string_view value) {
  return percent_encode(resolve(base, ascii::trim(value)));
}

std::string too_deep() { return fmt::format("nesting is deeper than the limit of {}", limits::nesting); }

std::string too_many_errors() { return fmt::format("more errors than the limit of {}", limits::recoveries); }

std::string quote(std::string_view text) {
  std::string_view shown = text.substr(0, 100);
  shown = shown.substr(0, valid_utf8_length(shown));
  return fmt::format("\"{}{}\"", printable(shown), shown.size() < text.size() ? "..." : "");
}

}  // namespace wend::rdf
