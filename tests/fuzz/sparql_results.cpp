#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "sparql/result_reader.hpp"

/// Whatever an endpoint sends, only whole rows come of it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::vector<std::string> columns{"s", "o"};
  const auto results = wend::sparql::read_results({reinterpret_cast<const char*>(data), size}, columns);
  if (results && results->terms.size != results->count * columns.size()) std::abort();
  return 0;
}
