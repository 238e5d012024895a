#include "rdf/readers/jsonld/json_builder.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "rdf/readers/document.hpp"

namespace wend::rdf::jsonld {
namespace {

void sort_members(std::vector<Json>& members) {
  if (std::ranges::adjacent_find(members, std::greater_equal<>(), &Json::key) == members.end()) return;
  std::vector<Json*> order;
  order.reserve(members.size());
  for (Json& member : members) order.push_back(&member);
  std::ranges::sort(order, [](const Json* a, const Json* b) { return a->key == b->key ? a > b : a->key < b->key; });
  std::vector<Json> sorted;
  sorted.reserve(order.size());
  for (Json* member : order) {
    if (sorted.empty() || sorted.back().key != member->key) sorted.push_back(std::move(*member));
  }
  members = std::move(sorted);
}

/// Whether what is left of a container is true, whatever was lost. That is not so of a list, nor of an object that may
/// have lost its identifier, datatype or language.
bool stands_without_the_rest(const Json& container) {
  if (container.is_array()) return container.key != "@list";
  return std::ranges::any_of(container.items, [](const Json& member) {
    return member.key == "@id" || member.key == "id" || member.key == "@graph";
  });
}

}  // namespace

bool JsonBuilder::on_key(std::string_view last, std::size_t /*size*/, Code& /*code*/) {
  if (reopening_ == 0) key_ = whole(last);
  return true;
}

void JsonBuilder::lose_current(bool was_added) {
  parts_.clear();
  if (open_.empty()) return;
  std::vector<Json>& items = open_.back().value.items;
  if (was_added && key_.empty() && !items.empty() && !items.back().is_array() && !items.back().is_object()) {
    key_ = items.back().key;
    items.pop_back();
  }
  lose(std::exchange(key_, {}));
}

std::string JsonBuilder::reopening() {
  key_ = {};
  std::string text;
  for (const Container& container : open_) {
    text += container.value.is_array() ? "[" : &container == &open_.back() ? "{" : "{\"\":";
  }
  reopening_ = open_.size();
  return text;
}

Json JsonBuilder::finish() {
  while (!open_.empty()) {
    open_.back().is_in_doubt = true;
    close();
  }
  return std::move(root_);
}

bool JsonBuilder::gather(std::string_view part) {
  parts_ += part;
  return true;
}

/// Text without escapes comes as one piece of the input, which tells its place.
std::string_view JsonBuilder::whole(std::string_view last) {
  if (!parts_.empty() || !lies_in(text_, place_of(last))) {
    return unescaped_.emplace_front(std::exchange(parts_, {}).append(last));
  }
  place_ = place_of(last);
  return last;
}

bool JsonBuilder::count(Code& code) {
  is_full_ = values_left_-- == 0;
  if (is_full_) code = boost::json::error::array_too_large;
  return !is_full_;
}

bool JsonBuilder::open(Json::Kind kind, Code& code) {
  if (reopening_ > 0) {
    --reopening_;
    return true;
  }
  open_.push_back({{kind, std::exchange(key_, {}), {}, {}, place_}});
  return count(code);
}

bool JsonBuilder::add(Json::Kind kind, std::string_view text, Code& code) {
  if (!count(code)) return false;
  attach({kind, std::exchange(key_, {}), text, {}, place_});
  return true;
}

bool JsonBuilder::close() {
  auto [value, is_in_doubt] = std::move(open_.back());
  open_.pop_back();
  if (is_in_doubt && !stands_without_the_rest(value)) {
    lose(value.key);
  } else {
    if (value.is_object()) sort_members(value.items);
    attach(std::move(value));
  }
  return true;
}

void JsonBuilder::attach(Json value) {
  (open_.empty() ? root_ : open_.back().value.items.emplace_back()) = std::move(value);
}

void JsonBuilder::lose(std::string_view key) {
  const bool may_be_keyword = key.empty() || key.starts_with('@') || key == "id" || key == "type" || key == "language";
  if (may_be_keyword && !open_.empty()) open_.back().is_in_doubt = true;
}

}  // namespace wend::rdf::jsonld
