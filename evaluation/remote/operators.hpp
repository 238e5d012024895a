#pragma once

#include "evaluation/operator.hpp"
#include "evaluation/remote/group_source.hpp"
#include "evaluation/remote/service_source.hpp"

namespace wend::evaluation {

/// Asks the endpoints about the row's values, and passes it on at once: the Scans after it wait for the triples.
class AskEndpoints final : public Operator {
 public:
  AskEndpoints(GroupSource& source, Slots slots) : source_(source), slots_(std::move(slots)) {}

  bool push(Row row) override {
    key_.clear();
    gather(row, slots_, key_);
    source_.ask(key_);
    return pass(row);
  }

 private:
  GroupSource& source_;
  Slots slots_;
  std::vector<TermId> key_;
};

/// SERVICE. In an open pass a row waits here until the solutions for its values have come.
class ServiceJoin final : public Operator {
 public:
  struct Shape {
    Place endpoint;
    Slots slots;               ///< Of the source's variables.
    std::vector<Place> known;  ///< The same, but for those whose values may yet change.
    bool sealed = false;
  };

  ServiceJoin(ServiceSource& source, Shape shape) : source_(source), shape_(std::move(shape)) {}

  bool push(Row row) override {
    std::vector<TermId> values;
    values.reserve(shape_.known.size());
    for (const Place& place : shape_.known) values.push_back(place.in(row));
    const TermId endpoint = shape_.endpoint.in(row);
    if (shape_.sealed) return join(row, source_.settled_solutions(endpoint, values));
    // A row that may never hold is no reason to fail.
    if (endpoint == no_term && row[standing] != proven) return pass(row);
    const Position key = source_.ask(endpoint, values);
    if (Table* solutions = source_.solutions(key)) return join(row, *solutions);
    waiting_.push_back(row);
    by_key_.add(key);
    return true;
  }

  [[nodiscard]] bool behind() const override { return seen_ < source_.answered().size(); }
  bool catch_up() override {
    while (behind()) {
      const Position key = source_.answered()[seen_++];
      for (Position at = by_key_.first(key); at != rdf::nowhere; at = by_key_.next(at)) {
        if (!join(waiting_[at], *source_.solutions(key))) return false;
      }
    }
    return true;
  }
  [[nodiscard]] std::size_t bytes() const override { return waiting_.bytes() + by_key_.bytes(); }

 private:
  bool join(Row row, Table& solutions) {
    return solutions.join(row, shape_.slots, [this](Row joined) { return pass(joined); });
  }

  ServiceSource& source_;
  Shape shape_;
  RowList waiting_;
  rdf::Chains<std::size_t> by_key_;
  std::size_t seen_ = 0;
};

}  // namespace wend::evaluation
