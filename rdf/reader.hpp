#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/result.hpp"
#include "rdf/term.hpp"

namespace wend::rdf {

/// Takes the triples of all graphs of a document. The terms last only for the call. Blank node labels tell the nodes of
/// one document apart, and mean nothing else.
using TripleSink = std::function<void(TermView subject, TermView predicate, TermView object)>;

/// A remote JSON-LD context, as it was fetched.
struct RemoteContext {
  std::string url;    ///< After redirects.
  std::string json;   ///< Empty if it could not be fetched.
  std::string error;  ///< Why it could not.
  bool operator==(const RemoteContext&) const = default;
};

/// By the URL that was asked for, as `Reading::missing_contexts` spelled it.
using RemoteContexts = std::map<std::string, RemoteContext>;

struct Source {
  std::string_view bytes;       ///< In any of the usual encodings, and perhaps compressed.
  std::string_view base;        ///< The base IRI.
  std::string_view media_type;  ///< A Content-Type header, if there was one. It may be wrong.
  std::string_view name;        ///< The file's name or the URL, for its extension.
  /// Stop at the first error, and trust the extension, as befits a local file. Otherwise keep every good statement.
  bool strict = false;
  std::size_t max_size = std::size_t{64} << 20U;  ///< After decompression.
  const RemoteContexts* contexts = nullptr;
  std::string_view context_url;  ///< The JSON-LD context that a Link header names. It applies to plain JSON only.
  /// If set, it is told the name of the graph that the triples after it are in: unbound for the default graph.
  std::function<void(TermView name)> on_graph;
};

struct Reading {
  /// False for a picture, a page without data and the like. That is an error only if the source is strict.
  bool is_rdf = true;
  /// Statements were lost to each of these. Only the first few are listed.
  std::vector<Error> errors;
  /// Faults that were mended, with nothing lost. For a strict source, also what its syntax says to leave out.
  std::vector<Error> repairs;
  /// If any, no triple was given: fetch these, add them to `Source::contexts`, and read again.
  std::vector<std::string> missing_contexts;
  /// Absolute URLs at which an HTML page says that its data is to be had.
  std::vector<std::string> alternates;
};

/// Reads a document in any syntax that wend knows. Safe to call from many threads at once.
Reading read(const Source& source, const TripleSink& sink);

/// The Accept header that names those syntaxes.
std::string_view accepted_media_types();
/// The same without HTML and wildcards, for hosts that give a page to every request that allows one.
std::string_view accepted_rdf_media_types();

}  // namespace wend::rdf
