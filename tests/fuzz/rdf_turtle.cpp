#include "tests/fuzz/reading.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  wend::fuzzing::check_reader(data, size, "application/n-quads");
  return wend::fuzzing::check_reader(data, size, "application/trig");
}
