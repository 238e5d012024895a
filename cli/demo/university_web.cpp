#include "cli/demo/university_web.hpp"

#include <fmt/format.h>

#include <array>
#include <iterator>

#include "cli/quantities.hpp"

namespace wend::cli {
namespace {

constexpr std::uint32_t layout_count = 7;

constexpr std::string_view university_vocabulary = R"(@prefix owl: <http://www.w3.org/2002/07/owl#> .
u:Organization a owl:Class .
u:University rdfs:subClassOf u:Organization .
u:Department rdfs:subClassOf u:Organization .
u:Person a owl:Class .
u:Professor rdfs:subClassOf u:Person .
u:Student rdfs:subClassOf u:Person .
u:GraduateStudent rdfs:subClassOf u:Student .
u:Undergraduate rdfs:subClassOf u:Student .
u:Course a owl:Class .
u:Seminar rdfs:subClassOf u:Course .
u:Work a owl:Class .
u:Article rdfs:subClassOf u:Work .
u:Essay rdfs:subClassOf u:Work .
u:partOf rdfs:domain u:Department ; rdfs:range u:University .
u:worksFor rdfs:domain u:Professor ; rdfs:range u:Department .
u:memberOf rdfs:domain u:Student ; rdfs:range u:Department .
u:teaches rdfs:domain u:Professor ; rdfs:range u:Course .
u:takes rdfs:domain u:Student ; rdfs:range u:Course .
u:advisor rdfs:domain u:Student ; rdfs:range u:Professor .
u:author rdfs:domain u:Work ; rdfs:range u:Person .
u:writtenFor rdfs:domain u:Essay ; rdfs:range u:Course .
u:journal rdfs:domain u:Article .
u:field rdfs:domain u:Professor .
)";

constexpr std::array<std::string_view, 6> study_fields{"Astronomy", "Botany",      "Cartography",
                                                       "Geology",   "Linguistics", "Navigation"};

struct PathStep {
  std::string_view slug;
  std::uint64_t number = 0;  ///< 0 if the step is not a slug and a number from 1.

  [[nodiscard]] bool is(std::string_view name, std::uint64_t most) const {
    return slug == name && number >= 1 && number <= most;
  }
};

/// Removes a step such as "/university3" from the front of `path`.
PathStep take_step(std::string_view& path) {
  if (!path.starts_with('/')) return {};
  const std::string_view step = path.substr(1, path.find('/', 1) - 1);
  path.remove_prefix(step.size() + 1);
  const std::string_view slug = step.substr(0, step.find_first_of("123456789"));
  return {slug, parse_count(step.substr(slug.size())).value_or(0)};
}

void append_entity(std::string& out, std::string_view department, const Department::Entity& entity) {
  out += '<';
  out += department;
  if (!entity.kind->slug.empty()) {
    out += '/';
    out += entity.kind->slug;
    out += fmt::format_int(entity.number).c_str();
  }
  out += '>';
}

}  // namespace

UniversityWeb::UniversityWeb(std::uint32_t universities, std::vector<std::string> origins)
    : universities_(universities),
      origins_(std::move(origins)),
      prefixes_(fmt::format("PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\nPREFIX u: <{}/vocabulary#>\n",
                            origins_.front())) {
  for (std::uint32_t seed = 1; seed <= layout_count; ++seed) layouts_.emplace_back(seed);
}

std::uint64_t UniversityWeb::documents() const {
  return 2 + std::uint64_t{universities_} * (1 + departments_each * Department::size);
}

std::optional<std::string> UniversityWeb::document(std::string_view path) const {
  if (path == "/universities") return describe_root();
  if (path == "/vocabulary") return prefixes_ + std::string(university_vocabulary);
  const PathStep university = take_step(path);
  if (!university.is("university", universities_)) return std::nullopt;
  if (path.empty()) return describe_university(university.number);
  const PathStep department = take_step(path);
  if (!department.is("department", departments_each)) return std::nullopt;
  if (path.empty()) return describe_entity(university.number, department.number, 0);
  const PathStep entity = take_step(path);
  const auto index = Department::find(entity.slug, entity.number);
  if (!index || !path.empty()) return std::nullopt;
  return describe_entity(university.number, department.number, *index);
}

std::vector<UniversityWeb::Query> UniversityWeb::queries() const {
  const auto select = [this](std::string_view variables, std::string_view patterns) {
    return fmt::format(
        "{}SELECT DISTINCT {} WHERE {{\n  <{}> rdfs:member ?university .\n"
        "  ?department u:partOf ?university .\n{}}}\n",
        prefixes_, variables, root(), patterns);
  };
  return {{"Articles that students wrote",
           select("?work ?journal",
                  "  ?student u:memberOf ?department .\n  ?work u:author ?student .\n  ?work u:journal ?journal .\n")},
          {"Students whose advisor is a botanist",
           select("?student ?advisor",
                  "  ?student u:memberOf ?department .\n  ?student u:advisor ?advisor .\n"
                  "  ?advisor u:field \"Botany\" .\n")},
          {"Professors and their fields",
           select("?professor ?field", "  ?professor u:worksFor ?department .\n  ?professor u:field ?field .\n")}};
}

std::string UniversityWeb::university_iri(std::uint64_t university) const {
  return fmt::format("{}/university{}", origins_.front(), university);
}

std::string UniversityWeb::department_iri(std::uint64_t university, std::uint64_t department) const {
  const std::string& origin = origins_[((university - 1) * departments_each + department - 1) % origins_.size()];
  return fmt::format("{}/university{}/department{}", origin, university, department);
}

std::string UniversityWeb::describe_root() const {
  std::string turtle = prefixes_;
  for (std::uint64_t university = 1; university <= universities_; ++university) {
    turtle += fmt::format("<{}> rdfs:member <{}> .\n", root(), university_iri(university));
  }
  return turtle;
}

std::string UniversityWeb::describe_university(std::uint64_t university) const {
  const std::string self = university_iri(university);
  std::string turtle =
      fmt::format("{0}<{1}> a u:University ; rdfs:label \"University {2}\" .\n<{3}> rdfs:member <{1}> .\n", prefixes_,
                  self, university, root());
  for (std::uint64_t department = 1; department <= departments_each; ++department) {
    turtle += fmt::format("<{}> u:partOf <{}> .\n", department_iri(university, department), self);
  }
  return turtle;
}

std::string UniversityWeb::describe_entity(std::uint64_t university, std::uint64_t department,
                                           std::uint16_t index) const {
  const std::uint64_t serial = university * departments_each + department;
  const auto& entities = layouts_[serial % layouts_.size()].entities();
  const Department::Entity& entity = entities[index];
  const std::string home = department_iri(university, department);
  const std::string_view type = entity.kind->type;
  const std::string_view field = study_fields.at((serial + index) % study_fields.size());

  std::string turtle = prefixes_;
  const auto out = std::back_inserter(turtle);
  append_entity(turtle, home, entity);
  fmt::format_to(out, " a u:{0} ; rdfs:label \"{0} {1}\"", type, index == 0 ? department : entity.number);
  if (type == "Department") fmt::format_to(out, " ; u:partOf <{}>", university_iri(university));
  if (type == "Professor") fmt::format_to(out, " ; u:field \"{}\"", field);
  if (type == "Article") fmt::format_to(out, " ; u:journal \"Annals of Imaginary {}\"", field);
  turtle += " .\n";
  for (const Department::Link& link : entity.links) {
    append_entity(turtle, home, link.outgoing ? entity : entities[link.other]);
    turtle.append(" u:").append(link.predicate) += ' ';
    append_entity(turtle, home, link.outgoing ? entities[link.other] : entity);
    turtle += " .\n";
  }
  return turtle;
}

}  // namespace wend::cli
