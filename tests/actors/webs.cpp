#include "tests/actors/webs.hpp"

#include <cmath>
#include <map>
#include "heuristics/random.hpp"

namespace wend::testing {

MadeWeb Clubs::make(std::uint64_t seed) const {
  heuristics::Random random(seed);
  MadeWeb web(links_back);
  for (int club = 0; club < clubs; ++club) web.link("root", "club", "club" + std::to_string(club));
  for (int i = 0; i < members; ++i) {
    const bool is_keen = random.with_chance(keen);
    const std::string member = (telling_names && is_keen ? "keen" : "member") + std::to_string(i);
    const auto club = static_cast<int>(std::pow(random.share(), skewed ? 4 : 1) * clubs);
    web.link("club" + std::to_string(club), "member", member);
    if (is_keen) web.say(member, ":mark true");
    const int count = skewed ? static_cast<int>(1 / std::sqrt(random.share() + 0.002)) : items;
    for (int k = 0; k < count; ++k) {
      const std::string item = "item" + std::to_string(i) + "-" + std::to_string(k);
      web.link(member, "item", item);
      web.say(item, random.with_chance(is_keen ? good_if_keen : good_if_not) ? "a :Good" : "a :Poor");
    }
  }
  return web;
}

MadeWeb Schools::make(std::uint64_t seed) const {
  constexpr std::size_t schools = 5, tutors = 12;
  heuristics::Random random(seed);
  MadeWeb web(links_back);
  const auto tutor = [](std::size_t school, std::size_t number) {
    return "tutor" + std::to_string(school * tutors + number);
  };
  for (std::size_t school = 0; school < schools; ++school) {
    web.link("root", "school", "school" + std::to_string(school));
    for (std::size_t number = 0; number < tutors; ++number) {
      web.link("school" + std::to_string(school), "staff", tutor(school, number));
      web.say(tutor(school, number), number % 6 == 0 ? ":rank 1 ; :subject 'chess'" : ":rank 1 ; :subject 'music'");
    }
  }
  for (int i = 0; i < pupils; ++i) {
    const std::string pupil = "pupil" + std::to_string(i);
    const std::size_t school = random.below(schools);
    const std::string mentor = tutor(school, random.below(tutors));
    web.link("school" + std::to_string(school), "pupil", pupil);
    web.link(pupil, "mentor", mentor);
    const std::string author = random.with_chance(with_mentor) ? mentor : tutor(school, random.below(tutors));
    const bool is_alone = random.with_chance(alone);
    for (const char* which : {"a", "b"}) {
      const std::string paper = "paper" + std::to_string(i) + which;
      web.link(pupil, "wrote", paper);
      if (!is_alone) web.link(paper, "author", author);
    }
  }
  return web;
}

MadeWeb People::make(std::uint64_t seed) const {
  heuristics::Random random(seed);
  MadeWeb web;
  std::map<std::string, std::size_t> lengths;
  const auto link = [&](const std::string& subject, const char* predicate, const std::string& object) {
    const bool is_listed = random.with_chance(listed) && lengths[object]++ < cap;
    is_listed ? web.link(subject, predicate, object) : web.link_unlisted(subject, predicate, object);
    if (lengths.try_emplace(object + " named").second) web.say(object, ":name 'a name'");
  };
  const auto any = [&](const char* kind, std::size_t count) { return kind + std::to_string(random.below(count)); };
  for (std::size_t town = 0; town < towns; ++town) link("town" + std::to_string(town), "in", any("land", lands));
  for (int i = 0; i < people; ++i) {
    const std::string person = "person" + std::to_string(i);
    web.link("list", "has", person);
    link(person, "born", any("town", towns));
    link(person, "plays", any("game", games));
    link(person, "keeps", "pet" + std::to_string(i));
  }
  return web;
}

}  // namespace wend::testing
