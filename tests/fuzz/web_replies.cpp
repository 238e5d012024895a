// All that the fetcher itself reads of a server's words: headers, links, URLs and robots.txt.
#include <algorithm>
#include <cassert>

#include "web/cache/entry.hpp"
#include "web/link_header.hpp"
#include "web/robots.hpp"

namespace {

namespace web = wend::web;

void check_url(std::string_view iri, const web::RobotRules& rules) {
  const auto url = web::url_of(iri);
  if (!url) return;
  assert(web::url_of(*url) == url);
  assert(std::ranges::all_of(*url, [](char c) { return c > ' ' && c < 0x7f; }));
  assert(!web::host_of(*url).empty());
  assert(rules.allows(url->substr(web::origin_of(*url).size())) || !rules.empty());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string_view text(reinterpret_cast<const char*>(data), size);
  const auto rules = web::RobotRules::parse(text, "wend");
  web::ReplyReader reader({.max_size = 100, .drop_if_not_rdf = true});
  for (bool in_head = true; !text.empty() && !reader.stopped();) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    check_url(line, rules);
    in_head = in_head && !line.empty();
    in_head ? reader.add_header_line(line) : reader.add_body(line);
  }

  const web::Reply reply = reader.finish();
  for (const std::string& link : web::read_links(reply.response.headers, "http://a.test/b").alternates)
    check_url(link, rules);
  web::CacheEntry entry{.response = reply.response};
  const web::WallTime now{std::chrono::years{50}};
  entry.update(reply, now, now);
  const auto stored = web::CacheEntry::decode("key", entry.encode("key"));
  assert(stored && stored->response.body == entry.response.body && stored->fields == entry.fields);
  assert(stored->is_fresh(now) || !entry.is_fresh(now));
  for (const std::string& line : entry.conditions()) assert(line.find_first_of("\r\n") == std::string::npos);
  return 0;
}
