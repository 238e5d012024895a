#include "web/auth/challenge.hpp"

#include "base/ascii.hpp"
#include "web/fields.hpp"

namespace wend::web {

std::string Challenge::parameter(std::string_view name) const { return field_value(parameters, name); }

std::vector<Challenge> challenges_in(const std::vector<Header>& headers) {
  std::vector<Challenge> challenges;
  const std::string field = field_value(headers, "www-authenticate");
  // Commas separate both the challenges and their parameters. A scheme is a word that no "=" follows.
  for (std::string_view member : split_field(field, ',')) {
    const std::string_view word = member.substr(0, member.find_first_of(" \t="));
    if (const std::string_view rest = ascii::trim(member.substr(word.size())); !rest.starts_with('=')) {
      challenges.push_back({.scheme = ascii::to_lower(word)});
      member = rest;
    }
    if (!member.empty() && !challenges.empty()) challenges.back().parameters.push_back(read_parameter(member));
  }
  return challenges;
}

}  // namespace wend::web
