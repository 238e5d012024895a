#include "sparql/result_reader.hpp"

#include "base/ascii.hpp"
#include "base/encoding.hpp"
#include "sparql/results/readers.hpp"

namespace wend::sparql {

Result<Results> read_results(std::string_view bytes, std::span<const std::string> columns) {
  results::Collector collector(columns);
  const std::string_view text = without_bom(bytes);
  const std::string_view bare = ascii::trim(text);
  std::optional<Error> fault;
  if (bare.starts_with('{')) {
    fault = results::read_json(bare, collector);
  } else if (bare.starts_with('<')) {
    fault = results::read_xml(bare, collector);
  } else if (text.starts_with('?')) {
    fault = results::read_tsv(text, collector);
  } else if (!wide_encoding(bytes).empty()) {
    fault = results::read_xml(bytes, collector);
  } else if (bare == "true" || bare == "false") {
    collector.answer(bare == "true");
  }
  return std::move(collector).finish(std::move(fault));
}

}  // namespace wend::sparql
