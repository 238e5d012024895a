#include "tests/support/isomorphism.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "rdf/triple_term.hpp"

namespace wend::testing {
namespace {

/// By the label of each blank node. Nodes that an isomorphism may pair have one colour.
using Colours = std::map<std::string, std::size_t>;

std::string coloured_line(const Tuple& tuple, const Colours& colours) {
  std::string line;
  for (const rdf::Term& term : tuple) {
    line += term.view().is_blank() ? "_:" + std::to_string(colours.at(term.value)) : rdf::to_ntriples(term.view());
    line += ' ';
  }
  return line;
}

std::vector<std::string> coloured_lines(const std::vector<Tuple>& tuples, const Colours& colours) {
  std::vector<std::string> lines;
  lines.reserve(tuples.size());
  for (const Tuple& tuple : tuples) lines.push_back(coloured_line(tuple, colours));
  std::ranges::sort(lines);
  return lines;
}

Colours one_colour(const std::vector<Tuple>& tuples) {
  Colours colours;
  for (const Tuple& tuple : tuples) {
    for (const rdf::Term& term : tuple) {
      if (term.view().is_blank()) colours[term.value] = 0;
    }
  }
  return colours;
}

std::map<std::size_t, std::size_t> class_sizes(const Colours& colours) {
  std::map<std::size_t, std::size_t> sizes;
  for (const auto& [label, colour] : colours) ++sizes[colour];
  return sizes;
}

/// Mixes into each node's colour the tuples that it stands in, until that tells no more nodes apart.
Colours refined(const std::vector<Tuple>& tuples, Colours colours) {
  while (true) {
    Colours next = colours;
    for (const Tuple& tuple : tuples) {
      const std::string line = coloured_line(tuple, colours);
      for (std::size_t i = 0; i < tuple.size(); ++i) {
        if (tuple[i].view().is_blank()) next[tuple[i].value] += std::hash<std::string>()(line + std::to_string(i));
      }
    }
    if (class_sizes(next).size() == class_sizes(colours).size()) return next;
    colours = std::move(next);
  }
}

bool can_be_paired(const std::vector<Tuple>& left, Colours ours, const std::vector<Tuple>& right, Colours theirs) {
  ours = refined(left, std::move(ours));
  theirs = refined(right, std::move(theirs));
  if (coloured_lines(left, ours) != coloured_lines(right, theirs)) return false;
  const auto sizes = class_sizes(ours);
  if (sizes != class_sizes(theirs)) return false;
  const auto tied = std::ranges::find_if(ours, [&](const auto& node) { return sizes.at(node.second) > 1; });
  if (tied == ours.end()) return true;
  const std::size_t colour = tied->second;
  tied->second = colour + 1;
  return std::ranges::any_of(theirs, [&](const auto& candidate) {
    if (candidate.second != colour) return false;
    Colours guess = theirs;
    guess[candidate.first] = colour + 1;
    return can_be_paired(left, ours, right, std::move(guess));
  });
}

/// Puts a mark and the parts in the place of each triple term, so that the blank nodes in it are paired too.
std::vector<Tuple> flattened(std::vector<Tuple> tuples) {
  for (Tuple& tuple : tuples) {
    for (const rdf::Term& term : std::exchange(tuple, {})) {
      tuple.insert(tuple.end(), rdf::triple_term_depth(term.view()), rdf::Term::iri("<<("));
      rdf::for_each_plain_term(term.view(), [&](rdf::TermView part) { tuple.push_back(rdf::Term::of(part)); });
    }
  }
  return tuples;
}

}  // namespace

bool isomorphic(const std::vector<Tuple>& left, const std::vector<Tuple>& right) {
  const std::vector<Tuple> ours = flattened(left);
  const std::vector<Tuple> theirs = flattened(right);
  return can_be_paired(ours, one_colour(ours), theirs, one_colour(theirs));
}

std::vector<Tuple> distinct(std::vector<Tuple> tuples) {
  std::ranges::sort(tuples);
  tuples.erase(std::unique(tuples.begin(), tuples.end()), tuples.end());
  return tuples;
}

std::string to_text(const std::vector<Tuple>& tuples) {
  std::vector<std::string> lines;
  for (const Tuple& tuple : tuples) {
    std::string& line = lines.emplace_back();
    for (const rdf::Term& term : tuple) line += (term.view().bound() ? rdf::to_ntriples(term.view()) : "UNDEF") + ' ';
  }
  std::ranges::sort(lines);
  std::string text;
  for (const std::string& line : lines) text.append(line).append(".\n");
  return text;
}

}  // namespace wend::testing
