#include "protocol/glossary.hpp"

#include <algorithm>
#include <array>

namespace wend::protocol {
namespace {

constexpr auto glossary_entries = std::to_array<GlossaryEntry>({
    // Why a look-up was pruned.
    {"vocabulary", "behind a resource of a class that the vocabulary rules out"},
    {"summary", "behind a resource like those that gave no rows"},
    {"chance", "left out at random, as no summary could judge them"},
    {"bypass", "skipped by a more direct link"},
    {"audit", "left once a random sample showed that enough rows were found"},
    {"incoming_links", "settled by the links that a document at the other end lists"},
    {"far_end", "settled by reading the pattern from its other end"},
    {"duplicate", "could only repeat rows that DISTINCT has let out"},
    // What became of a link outside the query, or of a hypothesis about a host.
    {"adopted", "used, and not yet confirmed"},
    {"verified", "used, and confirmed by a sample"},
    {"dropped", "given up, as too few checks agreed"},
    {"refuted", "given up, as the sample contradicts it"},
    {"list_is_cut", "given up, as the host cuts long lists"},
    {"too_costly", "given up, as verifying it would cost more than it saves"},
    // The ways of saving requests.
    {"constants_read", "constants of the query read first"},
    {"far_end_documents", "documents read at the far end of a pattern"},
    {"path_lookups_pruned", "look-ups pruned inside paths"},
    {"operators_deferred", "OPTIONAL or MINUS moved behind later patterns"},
    {"shortcut_targets", "documents read for a large shortcut"},
    {"rows_first", "query ordered for its next row, because of LIMIT or a budget"},
    {"redirects_bypassed", "redirects bypassed"},
    {"facts_recalled", "facts recalled from earlier queries"},
    // Why a dataset is not asked for a pattern.
    {"no triple", "no triple can match the pattern"},
    {"rule 1", "does not use the vocabulary of the property"},
    {"rule 2", "does not use the vocabulary of the class"},
    {"rules 4 and 5", "neither owns the object nor links to its owner"},
    {"rules 6 and 7", "does not own the subject"},
    {"rules 8 and 9", "has no link that continues the chain of patterns"},
    {"rules 10 and 11", "cannot share the object with another pattern"},
    {"rule 12", "cannot share the subject with another pattern"},
    {"property partitions", "does not list the property"},
    {"class partitions", "does not list the class"},
    {"ASK", "said that it has no match"},
});

}  // namespace

std::span<const GlossaryEntry> glossary() { return glossary_entries; }

std::string_view meaning_of(std::string_view code) {
  const auto* entry = std::ranges::find(glossary_entries, code, &GlossaryEntry::code);
  return entry == glossary_entries.end() ? code : entry->meaning;
}

}  // namespace wend::protocol
