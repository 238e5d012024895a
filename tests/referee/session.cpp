#include "tests/referee/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>
#include <stdexcept>

#include "evaluation/statistics.hpp"
#include "planner/plan.hpp"
#include "rdf/reader.hpp"
#include "rdf/vocabulary.hpp"
#include "sparql/parser.hpp"
#include "sparql/term_text.hpp"

namespace wend::testing {
namespace {

std::string with_prologue(std::string_view text) {
  return fmt::format("PREFIX : <{}> PREFIX xsd: <{}>\n{}", example, rdf::vocabulary::xsd, text);
}

}  // namespace

sparql::Query query_of(std::string_view text) {
  const std::string whole = with_prologue(text);
  Result<sparql::Query> query = sparql::parse_query(whole, "");
  if (!query) throw std::invalid_argument(sparql::show_error(query.error(), whole));
  return std::move(*query);
}

Documents web_of(std::string_view turtle) {
  std::vector<Tuple> triples;
  std::map<rdf::Term, rdf::Term> parents;
  const std::string whole = with_prologue(turtle);
  const rdf::Reading reading =
      rdf::read({.bytes = whole, .base = example, .name = "web.ttl", .strict = true}, [&](auto s, auto p, auto o) {
        triples.push_back({rdf::Term::of(s), rdf::Term::of(p), rdf::Term::of(o)});
        if (o.is_blank()) parents[triples.back()[2]] = triples.back()[0];
      });
  if (!reading.errors.empty()) throw std::invalid_argument(reading.errors.front().describe());
  Documents web;
  for (const Tuple& triple : triples) {
    rdf::Term home = triple[0];
    while (home.view().is_blank()) home = parents[home];
    web[home.value].push_back(triple);
  }
  return web;
}

std::string line_of(const Tuple& row) {
  static const std::vector<std::pair<std::string, std::string>> prefixes = query_of("ASK {}").prefixes;
  std::string line;
  for (const rdf::Term& term : row) {
    if (!line.empty()) line += ' ';
    if (!term.view().bound()) line += '-';
    sparql::append_term(line, term.view(), prefixes);
  }
  return line;
}

std::string text_of(const Documents& web) {
  std::string text;
  for (const auto& [iri, triples] : web) {
    text += '\n' + iri + ' ';
    for (const Tuple& triple : triples) text += line_of(triple) + " . ";
  }
  return text;
}

Lines sorted(Lines lines) {
  std::ranges::sort(lines);
  return lines;
}

Session::Session(std::string_view query, Documents web, Reach reach) : web_(std::move(web)) {
  if (reach == Reach::at_hand) {
    for (const auto& [iri, triples] : web_) deliver(iri);
    query_ = planner::plan(query_of(query), [&](const sparql::Triple& pattern) { return matches_in(store_, pattern); });
    evaluation_.emplace(query_, store_, evaluation::Evaluation::Options{});
    return;
  }
  query_ = planner::plan(query_of(query));
  evaluation_.emplace(
      query_, store_,
      evaluation::Evaluation::Options{.open = true, .listener = this, .observed = reach == Reach::observed_links});
  for (const evaluation::Start& start : evaluation_->outline().starts) wanted({start.node, start.iri});
  evaluate();
}

void Session::deliver(const std::string& iri) {
  const auto [document, is_new] = read_.try_emplace(iri, web_[iri]);
  awaited_.erase(document->first);
  if (!is_new) return;
  evaluation::Loader loader(store_, true, store_.dictionary.intern(rdf::TermView::iri(document->first)));
  for (const Tuple& triple : document->second) loader.add(triple[0].view(), triple[1].view(), triple[2].view());
}

void Session::evaluate() {
  while (evaluation_->advance()) {
  }
  const evaluation::RowBatch batch = evaluation_->answer().take();
  auto term = batch.terms.begin();
  for (std::uint64_t i = 0; i < batch.count; ++i) {
    Tuple row(batch.terms.size() / batch.count);
    for (rdf::Term& value : row) value = rdf::Term::of(store_.dictionary[*term++]);
    rows_.push_back(line_of(row));
  }
}

Session& Session::crawl(std::uint32_t seed) {
  std::mt19937 random(seed);
  for (evaluate(); !evaluation_->finished() && (!awaited_.empty() || evaluation_->resume_deferred()); evaluate()) {
    if (awaited_.empty()) continue;
    do {
      deliver(*std::next(awaited_.begin(), static_cast<std::ptrdiff_t>(random() % awaited_.size())));
    } while (!awaited_.empty() && random() % 3 == 0);
  }
  return *this;
}

const Lines& Session::finish() {
  evaluation_->seal();
  evaluate();
  return rows_;
}

void Session::wanted(const evaluation::Wanted& wanted) {
  const std::string iri(store_.dictionary[wanted.iri].value);
  if (!read_.contains(iri)) awaited_.insert(iri);
}

}  // namespace wend::testing
