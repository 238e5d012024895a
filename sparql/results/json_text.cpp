#include "sparql/results/json_text.hpp"

#include "base/ascii.hpp"

namespace wend::sparql::results {

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  std::size_t written = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\') continue;
    out.append(text, written, i - written);
    written = i + 1;
    if (const std::size_t named = std::string_view("\"\\\n\r\t").find(c); named != std::string_view::npos) {
      out += {'\\', "\"\\nrt"[named]};
    } else {
      ascii::append_hex(out += "\\u00", c);
    }
  }
  out.append(text, written) += '"';
}

}  // namespace wend::sparql::results
