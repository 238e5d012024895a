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
  void pop() { open_.pop_back(); }
  [[nodiscard]] std::size_t size() const { return open_.size(); }

 private:
  struct Element {
    std::string name;
    bool is_block;
  };

  /// The place of the outermost element that is among `closed` and has none of `bounds` inside it, or else `size()`.
  [[nodiscard]] std::size_t outermost(std::string_view closed, std::string_view bounds) const;

  std::vector<Element> open_;
};

/// Whether the element never has content, as `<br>`.
bool is_void_element(std::string_view name);

}  // namespace wend::rdf::html
