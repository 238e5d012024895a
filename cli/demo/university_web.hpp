#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/demo/department.hpp"

namespace wend::cli {

/// A made-up web of universities: one Turtle document an entity, with its outgoing and incoming links, and a
/// vocabulary. Documents are written when asked for, so its memory does not grow with its size.
///
/// Its paths are /universities, /vocabulary, /university1, /university1/department1 and, below that, such as
/// /university1/department1/professor1.
class UniversityWeb {
 public:
  static constexpr std::uint32_t departments_each = 10;

  struct Query {
    std::string title, text;
  };

  /// Departments are dealt out to the `origins`, such as "http://127.0.0.1:8000". The first has all that is above them.
  UniversityWeb(std::uint32_t universities, std::vector<std::string> origins);

  /// The document that lists the universities.
  [[nodiscard]] std::string root() const { return origins_.front() + "/universities"; }
  [[nodiscard]] std::uint64_t documents() const;
  /// Empty if there is none at this path.
  [[nodiscard]] std::optional<std::string> document(std::string_view path) const;

  /// The first is the demo's: students' articles, where most of what students write is no article.
  [[nodiscard]] std::vector<Query> queries() const;

 private:
  [[nodiscard]] std::string university_iri(std::uint64_t university) const;
  [[nodiscard]] std::string department_iri(std::uint64_t university, std::uint64_t department) const;
  [[nodiscard]] std::string describe_root() const;
  [[nodiscard]] std::string describe_university(std::uint64_t university) const;
  [[nodiscard]] std::string describe_entity(std::uint64_t university, std::uint64_t department,
                                            std::uint16_t index) const;

  std::uint32_t universities_;
  std::vector<std::string> origins_;
  std::string prefixes_;
  std::vector<Department> layouts_;  ///< Each department has the links of one of these.
};

}  // namespace wend::cli
