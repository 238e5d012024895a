// Reads a file with wend's readers alone. Prints a header, and a row of the triples and seconds of one reading.
// Usage: read FILE TIMES

#include <fmt/core.h>

#include <chrono>
#include <fstream>
#include <sstream>
#include <string>

#include "rdf/reader.hpp"

int main(int argc, char** argv) {
  std::ostringstream content;
  if (argc != 3 || !(content << std::ifstream(argv[1], std::ios::binary).rdbuf())) {
    fmt::print(stderr, "Usage: read FILE TIMES\n");
    return 2;
  }
  const int times = std::stoi(argv[2]);
  const wend::rdf::Source source{.bytes = content.view(), .base = "http://a.example/", .name = argv[1]};
  std::size_t triples = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < times; ++i) {
    triples = 0;
    const wend::rdf::Reading reading = wend::rdf::read(source, [&triples](auto...) { ++triples; });
    if (!reading.errors.empty()) {
      fmt::print(stderr, "{}: {}\n", argv[1], reading.errors.front().describe());
      return 1;
    }
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  fmt::print("triples seconds\n{} {}\n", triples, taken.count() / times);
}
