#include "rdf/readers/html/rdfa.hpp"

#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "base/ascii.hpp"
#include "rdf/readers/html/element_text.hpp"
#include "rdf/readers/html/lexer.hpp"
#include "rdf/readers/html/rdfa_copy.hpp"
#include "rdf/readers/html/rdfa_names.hpp"
#include "rdf/readers/html/references.hpp"
#include "rdf/vocabulary.hpp"

namespace wend::rdf::html {
namespace {

bool is_set(const Term& term) { return term.view().bound(); }

/// The processing sequence of RDFa Core, section 7.5, as a stack of open elements.
class RdfaReader final : public ElementHandler {
 public:
  RdfaReader(Document& document, std::string_view base, bool copies_properties)
      : document_(document), names_(document, base) {
    if (copies_properties) copier_.emplace(document);
    Frame& page = frames_.emplace_back();
    page.subject = names_.iri("");
    page.context = {&page, &page.subject, &page};
  }

  void text(const Token& text) override { text_.add(text, decoder_); }

  void finish() override {
    give_lists(frames_.front());
    if (copier_) copier_->give_all();
  }

 private:
  struct Frame;

  /// What an element hands down.
  struct EvaluationContext {
    Frame* parent = nullptr;  ///< Has the parent subject and the incomplete triples.
    const Term* parent_object = nullptr;
    Frame* list_owner = nullptr;
    std::string_view vocabulary;
    std::string_view language;
  };

  struct Frame {
    EvaluationContext context;
    std::string own_vocabulary;
    std::string own_language;
    std::size_t outer_declarations = 0;

    Term subject;
    Term object;
    Term typed;
    bool in_list = false;
    std::vector<Term> rels;  ///< These two stay only while they wait for objects from the elements inside.
    std::vector<Term> revs;
    std::map<std::string, std::vector<Term>> lists;

    std::vector<Term> properties;  ///< These stay only while they wait for the element's content.
    std::string datatype;
    bool is_time = false;
    std::size_t text_start = 0;
    const char* markup_start = nullptr;
  };

  /// What the attributes of an element name.
  struct Resources {
    Term about;
    Term target;  ///< From `resource`, `href` or `src`.
    bool relates = false;
  };

  void open(const Token& tag) override {
    const Attributes& has = tag.attributes;
    const EvaluationContext outer = frames_.back().context;
    Frame& frame = frames_.emplace_back();
    frame.context = outer;
    frame.in_list = has.inlist.has_value();
    enter_scope(has, frame);
    const Resources resources = resources_of(has, frame);
    if (!resources.relates && !has.property && !has.type_of && !is_set(resources.about) && !is_set(resources.target)) {
      return;
    }
    choose_subject(tag, resources, *outer.parent_object, frame);
    for (const Term& type : names(has.type_of, frame)) give(frame.typed, vocabulary::rdf_type, type);
    if (frame.subject != outer.list_owner->subject) frame.context.list_owner = &frame;
    link(*outer.parent, frame.subject);
    relate(resources, frame);
    if (has.property) read_property(tag, resources, frame);
    frame.context.parent = &frame;
    frame.context.parent_object = is_set(frame.object) ? &frame.object : &frame.subject;
  }

  void enter_scope(const Attributes& has, Frame& frame) {
    frame.outer_declarations = names_.declarations();
    for (const auto& [prefix, iri] : has.namespaces) names_.declare(prefix, decoder_.attribute(iri));
    if (has.prefix) names_.declare_all(decoder_.attribute(*has.prefix));
    if (has.xml_lang || has.lang) {
      frame.context.language = frame.own_language = language_of_attribute(has.xml_lang ? *has.xml_lang : *has.lang);
    }
    if (!has.vocab) return;
    const Term vocabulary = ascii::trim(*has.vocab).empty() ? Term{} : names_.iri(decoder_.attribute(*has.vocab));
    frame.context.vocabulary = frame.own_vocabulary = vocabulary.value;
    give(frames_.front().subject, "http://www.w3.org/ns/rdfa#usesVocabulary", vocabulary);
  }

  Resources resources_of(const Attributes& has, Frame& frame) {
    Resources resources;
    if (has.about) resources.about = names_.resource(decoder_.attribute(*has.about));
    if (has.resource) resources.target = names_.resource(decoder_.attribute(*has.resource));
    if (!is_set(resources.target) && (has.href || has.src)) {
      resources.target = names_.iri(decoder_.attribute(has.href ? *has.href : *has.src));
    }
    // Beside a property, words such as "nofollow" are HTML's own.
    const auto relations = [&](Attributes::Value value) {
      std::string kept;
      for (const std::string_view word : words_of(value.value_or(""))) {
        if (!has.property || word.find(':') != std::string_view::npos) kept.append(word) += ' ';
      }
      resources.relates = resources.relates || (has.property ? !kept.empty() : value.has_value());
      return predicates(kept, frame);
    };
    frame.rels = relations(has.rel);
    frame.revs = relations(has.rev);
    return resources;
  }

  /// Steps 5 and 6.
  void choose_subject(const Token& tag, const Resources& resources, const Term& parent_object, Frame& frame) {
    const Attributes& has = tag.attributes;
    const bool is_page = is_among(tag.name, " html head body ");
    const bool target_is_object = resources.relates || (has.property && !has.content && !has.datatype);
    if (is_set(resources.about)) {
      frame.subject = resources.about;
    } else if (!target_is_object && is_set(resources.target)) {
      frame.subject = resources.target;
    } else {
      frame.subject = !target_is_object && has.type_of && !is_page ? document_.new_blank() : parent_object;
    }
    document_.spend(frame.subject.value.size());
    if (resources.relates) frame.object = resources.target;
    if (!has.type_of) return;
    if (target_is_object && !is_set(resources.about)) {
      frame.typed = frame.object = is_set(resources.target) ? resources.target : document_.new_blank();
    } else {
      frame.typed = frame.subject;
    }
  }

  /// Steps 9 and 10.
  void relate(const Resources& resources, Frame& frame) {
    if (!resources.relates) return;
    if (is_set(frame.object)) {
      link(frame, frame.object);
      frame.rels.clear();
      frame.revs.clear();
      return;
    }
    frame.object = document_.new_blank();
    if (!frame.in_list) return;
    for (const Term& rel : frame.rels) frame.context.list_owner->lists.try_emplace(rel.value);
  }

  void link(const Frame& frame, const Term& object) {
    for (const Term& rel : frame.rels) state(frame, rel, object);
    for (const Term& rev : frame.revs) give(object, rev.value, frame.subject);
  }

  /// Step 11.
  void read_property(const Token& tag, const Resources& resources, Frame& frame) {
    const Attributes& has = tag.attributes;
    frame.properties = predicates(*has.property, frame);
    if (const std::vector<Term> types = names(has.datatype, frame); !types.empty() && types.front().view().is_iri()) {
      frame.datatype = types.front().value;
    }
    frame.is_time = !has.datatype && !has.content && (has.datetime || tag.name == "time");
    if (!holds_markup(frame) && (has.content || has.datetime)) {
      give_property(frame, literal(frame, decoder_.attribute(has.content ? *has.content : *has.datetime)));
    } else if (!has.datatype && !resources.relates && is_set(resources.target)) {
      give_property(frame, resources.target);
    } else if (!has.datatype && has.type_of && !has.about) {
      give_property(frame, frame.typed);
    } else if (!frame.properties.empty()) {
      frame.text_start = text_.open();
      frame.markup_start = tag.source.data() + tag.source.size();
    }
  }

  static bool holds_markup(const Frame& frame) {
    return frame.datatype.starts_with(vocabulary::rdf) &&
           is_among(std::string_view(frame.datatype).substr(vocabulary::rdf.size()), " XMLLiteral HTML ");
  }

  static Term literal(const Frame& frame, std::string_view text) {
    const std::string datatype = frame.is_time ? datatype_of_time(text) : frame.datatype;
    return datatype.empty() ? Term::tagged(text, frame.context.language) : Term::literal(text, datatype);
  }

  void give_property(Frame& frame, const Term& value) {
    for (const Term& property : frame.properties) state(frame, property, value);
    frame.properties.clear();
  }

  void close(const char* content_end) override {
    Frame& frame = frames_.back();
    if (!frame.properties.empty() && !document_.stopped()) {
      give_property(frame, literal(frame, holds_markup(frame) ? std::string_view(frame.markup_start, content_end)
                                                              : text_.since(frame.text_start)));
      text_.close();
    }
    give_lists(frame);
    names_.keep_declarations(frame.outer_declarations);
    frames_.pop_back();
  }

  /// Step 14.
  void give_lists(const Frame& frame) {
    for (const auto& [predicate, members] : frame.lists) {
      Term last = frame.subject;
      std::string_view next = predicate;
      for (const Term& member : members) {
        Term cell = document_.new_blank();
        give(last, std::exchange(next, vocabulary::rdf_rest), cell);
        give(cell, vocabulary::rdf_first, member);
        last = std::move(cell);
      }
      give(last, next, Term::iri(vocabulary::rdf_nil));
    }
  }

  std::vector<Term> names(Attributes::Value value, const Frame& frame) {
    return names_.all(decoder_.attribute(value.value_or("")), frame.context.vocabulary);
  }

  std::vector<Term> predicates(std::string_view value, const Frame& frame) {
    std::vector<Term> terms = names(value, frame);
    std::erase_if(terms, [](const Term& term) { return term.view().is_blank(); });
    return terms;
  }

  void state(const Frame& frame, const Term& predicate, const Term& object) {
    if (!frame.in_list) {
      give(frame.subject, predicate.value, object);
    } else if (document_.spend(sizeof object + object.value.size() + object.datatype.size())) {
      frame.context.list_owner->lists[predicate.value].push_back(object);
    }
  }

  void give(const Term& subject, std::string_view predicate, const Term& object) {
    if (!is_set(subject) || !is_set(object)) return;
    if (copier_) return copier_->add(subject, predicate, object);
    document_.give(subject.view(), TermView::iri(predicate), object.view());
  }

  Document& document_;
  RdfaNames names_;
  ReferenceDecoder decoder_;
  std::optional<PropertyCopier> copier_;  ///< Holds back all triples of a page that may use `rdfa:copy`.
  std::deque<Frame> frames_;  ///< One for the page, then one for each open element. Each points to those before it.
  ElementText text_;
};

}  // namespace

std::unique_ptr<ElementHandler> rdfa_reader(Document& document, std::string_view base, bool copies_properties) {
  return std::make_unique<RdfaReader>(document, base, copies_properties);
}

}  // namespace wend::rdf::html
