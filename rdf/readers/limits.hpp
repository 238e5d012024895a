#pragma once

#include <cstddef>

/// The bounds of the readers. docs/limits.md states each.
namespace wend::rdf::limits {

/// Brackets in Turtle, elements in XML and HTML, objects and arrays in JSON.
inline constexpr std::size_t nesting = 512;
inline constexpr std::size_t tokens_in_statement = 8'000'000;
inline constexpr std::size_t listed_errors = 5;
/// Errors of syntax after which XML or JSON is read on.
inline constexpr std::size_t recoveries = 1000;

inline constexpr std::size_t xml_entities = 4096;
/// Entities may make a document this many times as long, once it is past `xml_entity_allowance`.
inline constexpr std::size_t xml_entity_factor = 10;
inline constexpr std::size_t xml_entity_allowance = std::size_t{8} << 20U;

/// In a fetched document or script.
inline constexpr std::size_t json_values = 4'000'000;
/// Embedded and scoped contexts that apply to one value.
inline constexpr std::size_t context_layers = 2048;
inline constexpr std::size_t context_chain = 16;
inline constexpr std::size_t remote_contexts = 64;
/// Remote contexts that each thread keeps ready for the next document, and the size of one.
inline constexpr std::size_t shared_contexts = 8;
inline constexpr std::size_t shared_context_size = std::size_t{512} << 10U;

/// Prefixes, entities and contexts let a short document stand for a great deal of text. It may stand for this much,
/// and for so many times its own size on top.
inline constexpr std::size_t expansion_allowance = std::size_t{256} << 20U;
inline constexpr std::size_t expansion_factor = 100;
/// One step of a search through open elements or contexts counts as so many bytes of that text.
inline constexpr std::size_t search_step = 16;

}  // namespace wend::rdf::limits
