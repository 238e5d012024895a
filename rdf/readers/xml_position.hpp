#pragma once

#include <expat.h>

#include <cstddef>
#include <cstdint>

/// Where Expat is in its input. Version 2.9 deprecates the functions that older ones have.
namespace wend::rdf::xml_position {

#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
inline std::int64_t byte_index(XML_Parser parser) { return XML_GetCurrentByteIndex64(parser); }
inline std::size_t byte_count(XML_Parser parser) { return XML_GetCurrentByteCount64(parser); }
inline std::uint64_t line(XML_Parser parser) { return XML_GetCurrentLineNumber64(parser); }
#else
inline std::int64_t byte_index(XML_Parser parser) { return XML_GetCurrentByteIndex(parser); }
inline std::size_t byte_count(XML_Parser parser) { return static_cast<std::size_t>(XML_GetCurrentByteCount(parser)); }
inline std::uint64_t line(XML_Parser parser) { return XML_GetCurrentLineNumber(parser); }
#endif

}  // namespace wend::rdf::xml_position
