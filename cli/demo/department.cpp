#include "cli/demo/department.hpp"

#include <algorithm>
#include <array>
#include <random>

namespace wend::cli {
namespace {

enum KindIndex : std::uint8_t { department, professor, course, seminar, graduate, undergraduate, article, essay };

constexpr std::array<Department::Kind, 8> kinds{{{"Department", "", 1},
                                                 {"Professor", "professor", 29},
                                                 {"Course", "course", 40},
                                                 {"Seminar", "seminar", 30},
                                                 {"GraduateStudent", "graduate", 90},
                                                 {"Undergraduate", "undergraduate", 270},
                                                 {"Article", "article", 135},
                                                 {"Essay", "essay", 405}}};

constexpr std::uint16_t first_of(std::size_t kind) {
  std::uint16_t first = 0;
  for (std::size_t before = 0; before < kind; ++before) first += kinds.at(before).count;
  return first;
}
static_assert(first_of(kinds.size()) == Department::size);

template <class Visit>
void for_each_of(KindIndex kind, Visit visit) {
  for (std::uint16_t entity = first_of(kind); entity < first_of(kind + 1); ++entity) visit(entity);
}

}  // namespace

Department::Department(std::uint32_t seed) {
  for (const Kind& kind : kinds) {
    for (std::uint16_t number = 1; number <= kind.count; ++number) entities_.push_back({&kind, number, {}});
  }
  // The standard fixes this generator's numbers, but not what its distributions make of them.
  std::mt19937 random(seed);
  const auto any = [&](KindIndex kind) {
    return static_cast<std::uint16_t>(first_of(kind) + random() % kinds.at(kind).count);
  };
  const auto enrol = [&](std::uint16_t student, KindIndex kind) {
    link(student, "memberOf", first_of(department));
    for (int i = 0; i < 3; ++i) link(student, "takes", any(kind));
  };

  for_each_of(professor, [&](std::uint16_t teacher) { link(teacher, "worksFor", first_of(department)); });
  for (const KindIndex kind : {course, seminar}) {
    for_each_of(kind, [&](std::uint16_t taught) { link(any(professor), "teaches", taught); });
  }
  for_each_of(undergraduate, [&](std::uint16_t student) { enrol(student, course); });
  std::vector<std::uint16_t> advisors(size);
  for_each_of(graduate, [&](std::uint16_t student) {
    enrol(student, seminar);
    advisors[student] = any(professor);
    link(student, "advisor", advisors[student]);
  });
  for_each_of(article, [&](std::uint16_t work) {
    const std::uint16_t student = any(graduate);
    link(work, "author", student);
    link(work, "author", random() % 20 == 0 ? any(professor) : advisors[student]);
  });
  for_each_of(essay, [&](std::uint16_t work) {
    link(work, "author", any(undergraduate));
    link(work, "writtenFor", any(course));
  });
}

std::optional<std::uint16_t> Department::find(std::string_view slug, std::uint64_t number) {
  for (std::size_t kind = professor; kind < kinds.size(); ++kind) {
    if (kinds.at(kind).slug == slug && number >= 1 && number <= kinds.at(kind).count) {
      return static_cast<std::uint16_t>(first_of(kind) + number - 1);
    }
  }
  return std::nullopt;
}

void Department::link(std::uint16_t subject, std::string_view predicate, std::uint16_t object) {
  std::vector<Link>& links = entities_[subject].links;
  const auto same = [&](const Link& known) { return known.other == object && known.predicate == predicate; };
  if (std::ranges::any_of(links, same)) return;
  links.push_back({predicate, object, true});
  entities_[object].links.push_back({predicate, subject, false});
}

}  // namespace wend::cli
