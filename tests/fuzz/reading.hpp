#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

#include "base/encoding.hpp"
#include "rdf/reader.hpp"

namespace wend::fuzzing {

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "Broken: %s\n", promise);
  std::abort();
}

/// Reads as a query does, with the document itself standing in for each remote context. Returns its N-Triples.
inline std::string read_to_ntriples(rdf::Source source, rdf::Reading& reading) {
  rdf::RemoteContexts contexts;
  source.contexts = &contexts;
  std::string lines;
  do {
    for (const std::string& url : reading.missing_contexts) contexts[url] = {url, std::string(source.bytes)};
    require(lines.empty(), "a document that lacks a context gives no triple");
    reading = rdf::read(source, [&](rdf::TermView subject, rdf::TermView predicate, rdf::TermView object) {
      require(subject.is_iri() || subject.is_blank(), "a subject is a node");
      require(predicate.is_iri() && object.bound(), "a triple has a predicate and an object");
      if (lines.size() > source.max_size) return;
      lines += rdf::to_ntriples(subject) + ' ' + rdf::to_ntriples(predicate) + ' ' + rdf::to_ntriples(object) + " .\n";
    });
  } while (!reading.missing_contexts.empty());
  return lines;
}

/// Reads the input as a local file and as a fetched document, and checks what every reader promises.
inline int check_reader(const std::uint8_t* data, std::size_t size, std::string_view media_type) {
  for (const bool strict : {true, false}) {
    rdf::Reading reading;
    const std::string lines = read_to_ntriples({.bytes = {reinterpret_cast<const char*>(data), size},
                                                .base = "http://a.example/b/c",
                                                .media_type = media_type,
                                                .strict = strict,
                                                .max_size = std::size_t{1} << 20U},
                                               reading);
    require(is_utf8(lines), "terms are UTF-8");
    for (const Error& error : reading.errors) {
      require(is_utf8(error.message) && error.message.find('\n') == std::string::npos, "an error is one line");
    }
    rdf::Reading again;
    const std::string same = read_to_ntriples({.bytes = lines, .name = "again.nq", .strict = true}, again);
    require(again.errors.empty() && std::ranges::count(same, '\n') == std::ranges::count(lines, '\n'),
            "what was read can be written and read again");
  }
  return 0;
}

}  // namespace wend::fuzzing
