#include "server/log.hpp"

#include <fmt/chrono.h>

#include <chrono>
#include <cstdio>

#include "protocol/json_mapping.hpp"

namespace wend::server {

void Log::write(Level level, std::string_view event, std::initializer_list<Field> fields) const {
  if (level < least_) return;
  const auto now = std::chrono::system_clock::now();
  const auto milliseconds = std::chrono::duration_cast<std::chrono::milliseconds>(now.time_since_epoch()) % 1000;
  std::string line = fmt::format(R"({{"time":"{:%FT%T}.{:03}Z")",
                                 fmt::gmtime(std::chrono::system_clock::to_time_t(now)), milliseconds.count());
  protocol::append_member(line, "level", level);
  protocol::append_member(line, "event", event);
  for (const Field& field : fields) {
    std::visit([&](const auto& value) { protocol::append_member(line, field.name, value); }, field.value);
  }
  line += "}\n";
  std::fwrite(line.data(), 1, line.size(), stderr);
}

}  // namespace wend::server
