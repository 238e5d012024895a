#include "rdf/readers/serd_parser.hpp"

#include <array>
#include <cstdio>
#include <utility>

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "rdf/iri.hpp"

namespace wend::rdf {
namespace {

/// A statement whose triples take more room than this gives them as they come.
constexpr std::size_t max_held_text = std::size_t{16} << 20U;

std::string_view text_of(const SerdNode& node) { return {reinterpret_cast<const char*>(node.buf), node.n_bytes}; }

bool is_given(const SerdNode* node) { return node != nullptr && node->buf != nullptr; }

SerdParser& parser_of(void* handle) { return *static_cast<SerdParser*>(handle); }

}  // namespace

SerdParser::SerdParser(SerdSyntax syntax, Document& document)
    : syntax_(syntax), document_(document), base_(document.source().base) {
  start_reader();
}

void SerdParser::start_reader() {
  const auto base = [](void* self, const SerdNode* iri) { return parser_of(self).on_base(*iri); };
  const auto prefix = [](void* self, const SerdNode* name, const SerdNode* iri) {
    return parser_of(self).on_prefix(*name, *iri);
  };
  const auto triple = [](void* self, SerdStatementFlags, const SerdNode* /*graph*/, const SerdNode* subject,
                         const SerdNode* predicate, const SerdNode* object, const SerdNode* datatype,
                         const SerdNode* language) {
    SerdParser& parser = parser_of(self);
    if (parser.fault_) return SERD_ERR_BAD_SYNTAX;
    if (parser.held_text_.size() > max_held_text) parser.give_held();
    const bool held = parser.hold(*subject) && parser.hold(*predicate) && parser.hold(*object, datatype, language);
    return held ? SERD_SUCCESS : SERD_ERR_BAD_SYNTAX;
  };
  reader_.reset(serd_reader_new(syntax_, this, nullptr, base, prefix, triple, nullptr));
  // The lax mode never returns from some cut statements.
  serd_reader_set_strict(reader_.get(), true);
  serd_reader_set_error_sink(
      reader_.get(), [](void* self, const SerdError* error) { return parser_of(self).on_error(*error); }, this);
}

std::optional<SerdParser::Fault> SerdParser::parse(const std::string& statement) {
  statement_ = statement;
  has_escapes_ = statement_.find('\\') != std::string_view::npos;
  const SerdStatus status = serd_reader_read_string(reader_.get(), reinterpret_cast<const uint8_t*>(statement.c_str()));
  if (status == SERD_SUCCESS && !fault_) {
    give_held();
    return std::nullopt;
  }
  document_.spend(held_text_.size());
  held_.clear();
  held_text_.clear();
  // After an error Serd may have nodes left on its stack.
  ++restarts_;
  start_reader();
  return std::exchange(fault_, std::nullopt).value_or(Fault{0, "invalid statement"});
}

const std::string* SerdParser::find_namespace(std::string_view prefix) const {
  const auto found = namespaces_.find(prefix);
  return found == namespaces_.end() ? nullptr : &found->second;
}

SerdStatus SerdParser::on_base(const SerdNode& iri) {
  if (!is_utf8(text_of(iri)) || !document_.spend(base_.size())) return SERD_ERR_BAD_SYNTAX;
  base_ = resolve(base_, text_of(iri));
  return SERD_SUCCESS;
}

SerdStatus SerdParser::on_prefix(const SerdNode& name, const SerdNode& iri) {
  if (!is_utf8(text_of(iri)) || !document_.spend(base_.size())) return SERD_ERR_BAD_SYNTAX;
  namespaces_.insert_or_assign(std::string(text_of(name)), resolve(base_, text_of(iri)));
  return SERD_SUCCESS;
}

SerdStatus SerdParser::on_error(const SerdError& error) {
  if (fault_) return SERD_SUCCESS;
  std::array<char, 200> message{};
  std::vsnprintf(message.data(), message.size(), error.fmt, *error.args);
  fault_ = Fault{error.col > 0 ? error.col - 1 : 0, printable(ascii::trim(message.data()))};
  return SERD_SUCCESS;
}

bool SerdParser::hold(const SerdNode& node, const SerdNode* datatype, const SerdNode* language) {
  const std::size_t start = held_text_.size();
  if (!append_node(node)) return false;
  const std::size_t value_end = held_text_.size();
  if (is_given(language)) {
    if (!is_language_tag(text_of(*language))) return refuse(text_of(*language), "invalid language tag");
    held_text_ += ascii::to_lower(text_of(*language));
  } else if (is_given(datatype) && !append_node(*datatype)) {
    return false;
  }
  if (has_escapes_ && !is_utf8(std::string_view(held_text_).substr(start))) {
    return refuse("\\", "an escape stands for a surrogate, which is not a character");
  }
  const TermKind kind = node.type == SERD_LITERAL ? TermKind::literal
                        : node.type == SERD_BLANK ? TermKind::blank
                                                  : TermKind::iri;
  held_.push_back({kind, is_given(language), value_end - start, held_text_.size() - value_end});
  return !document_.stopped();
}

bool SerdParser::append_node(const SerdNode& node) {
  const std::string_view text = text_of(node);
  if (node.type == SERD_URI) {
    if (!is_absolute(text) && !document_.spend(base_.size())) return false;
    append_resolved(held_text_, base_, text);
  } else if (node.type == SERD_CURIE) {
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) return refuse(text, "unexpected word " + quote(text));
    const std::string* iri = find_namespace(text.substr(0, colon));
    if (iri == nullptr) return refuse(text, "undefined prefix " + quote(text.substr(0, colon + 1)));
    held_text_.append(*iri).append(text.substr(colon + 1));
  } else {
    held_text_ += text;
    // Each new reader counts its own labels from b1 again. It renames those of the document that look like them.
    const bool is_generated = node.type == SERD_BLANK && syntax_ != SERD_NQUADS && text.size() > 1 && text[0] == 'b' &&
                              ascii::is_digit(text[1]);
    if (is_generated && restarts_ > 0) held_text_.append("_").append(std::to_string(restarts_));
  }
  return true;
}

bool SerdParser::refuse(std::string_view text, std::string message) {
  if (!fault_) fault_ = Fault{statement_.find(text.substr(0, 100)), std::move(message)};
  return false;
}

void SerdParser::give_held() {
  std::string_view rest = held_text_;
  const auto take = [&rest](const HeldTerm& held) {
    const std::string_view value = rest.substr(0, held.value_size);
    const std::string_view suffix = rest.substr(held.value_size, held.suffix_size);
    rest.remove_prefix(held.value_size + held.suffix_size);
    if (held.kind != TermKind::literal) return TermView{held.kind, value};
    return held.has_language ? TermView::tagged(value, suffix) : TermView::literal(value, suffix);
  };
  for (std::size_t i = 0; i + 2 < held_.size(); i += 3) {
    const TermView subject = take(held_[i]);
    const TermView predicate = take(held_[i + 1]);
    document_.give(subject, predicate, take(held_[i + 2]));
  }
  held_.clear();
  held_text_.clear();
}

}  // namespace wend::rdf
