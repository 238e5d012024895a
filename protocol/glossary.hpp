#pragma once

#include <span>
#include <string_view>

/// The code words of plans and pruning reports, in words for people. The command line and the query page share them.
namespace wend::protocol {

struct GlossaryEntry {
  std::string_view code;
  std::string_view meaning;
};

std::span<const GlossaryEntry> glossary();

/// The code itself if the glossary lacks it, as it may for one from a newer daemon.
std::string_view meaning_of(std::string_view code);

}  // namespace wend::protocol
