#include "tests/fuzz/reading.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return wend::fuzzing::check_reader(data, size, "application/rdf+xml");
}
