#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace wend::rdf::html {

/// Knows which elements a tag closes, with the end tags that HTML lets a page leave out.
class OpenElements {
 public:
  /// Each returns how many of the open elements, counted from the outermost, stay open.
  [[nodiscard]] std::size_t left_by_start_tag(std::string_view name) const;
  [[nodiscard]] std::size_t left_by_end_tag(std::string_view name) const;

  void push(std::string_view name);
  /// Whether the element that was pushed last never has content, as `<br>`.
  [[nodiscard]] bool innermost_is_void() const;
  void pop() { open_.pop_back(); }
  [[nodiscard]] std::size_t size() const { return open_.size(); }

 private:
  struct Traits;
  struct Element {
    std::string name;
    const Traits* traits;
  };

  static const Traits& traits_of(std::string_view name);

  std::vector<Element> open_;
};

}  // namespace wend::rdf::html
