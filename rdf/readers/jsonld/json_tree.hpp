#pragma once

#include <forward_list>
#include <string>
#include <string_view>
#include <vector>

#include "rdf/readers/jsonld/json.hpp"

namespace wend::rdf::jsonld {

/// A parsed JSON text, which must outlive this.
class JsonTree {
 public:
  struct Fault {
    const char* place;
    std::string message;
    bool loses_the_rest = false;
  };

  /// `lenient` allows comments, trailing commas and line breaks in strings, goes on after a member or an item that has
  /// a fault, and bounds the number of values.
  JsonTree(std::string_view text, bool lenient);
  JsonTree(const JsonTree&) = delete;
  JsonTree& operator=(const JsonTree&) = delete;

  /// Without what was lost to faults, and without what could mean something else for want of that.
  [[nodiscard]] const Json& root() const { return root_; }
  [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }

 private:
  Json root_;
  std::vector<Fault> faults_;
  std::forward_list<std::string> unescaped_;
};

}  // namespace wend::rdf::jsonld
