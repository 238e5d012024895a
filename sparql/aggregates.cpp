#include "sparql/aggregates.hpp"

#include <optional>

#include "sparql/limits.hpp"
#include "sparql/sort_key.hpp"
#include "sparql/xsd/value.hpp"

namespace wend::sparql {
namespace {

class Count final : public Accumulator {
 public:
  void add(rdf::TermView value) override { count_ += value.bound() ? 1 : 0; }
  [[nodiscard]] rdf::Term result() const override { return xsd::Number(count_).term(); }

 private:
  std::int64_t count_ = 0;
};

/// SUM and AVG.
class Sum final : public Accumulator {
 public:
  explicit Sum(bool averages) : averages_(averages) {}

  void add(rdf::TermView value) override {
    if (!sum_) return;
    const xsd::Value parsed = xsd::value_within_limits(value);
    const auto* number = std::get_if<xsd::Number>(&parsed);
    sum_ = number != nullptr ? sum_->apply(Function::add, *number) : std::nullopt;
    ++count_;
  }

  [[nodiscard]] rdf::Term result() const override {
    if (!sum_) return {};
    return averages_ && count_ > 0 ? sum_->apply(Function::divide, xsd::Number(count_))->term() : sum_->term();
  }

 private:
  bool averages_;
  std::optional<xsd::Number> sum_ = xsd::Number(0);
  std::int64_t count_ = 0;
};

/// MIN and MAX. A tie goes by spelling, so that the order in which documents arrive does not show.
class Extreme final : public Accumulator {
 public:
  explicit Extreme(std::weak_ordering better) : better_(better) {}

  void add(rdf::TermView value) override {
    if (!value.bound()) return;
    const std::weak_ordering order = key_ ? SortKey(value) <=> *key_ : better_;
    if (order != better_ && (std::is_neq(order) || value >= best_.view())) return;
    best_ = rdf::Term::of(value);
    key_.emplace(best_.view());
  }

  [[nodiscard]] rdf::Term result() const override { return best_; }

 private:
  std::weak_ordering better_;
  rdf::Term best_;
  std::optional<SortKey> key_;
};

class Sample final : public Accumulator {
 public:
  void add(rdf::TermView value) override {
    if (!sample_.view().bound()) sample_ = rdf::Term::of(value);
  }
  [[nodiscard]] rdf::Term result() const override { return sample_; }

 private:
  rdf::Term sample_;
};

class GroupConcat final : public Accumulator {
 public:
  explicit GroupConcat(std::string_view separator) : separator_(separator) {}

  void add(rdf::TermView value) override {
    if (!text_ || !value.bound() || text_->size() > limits::string_bytes) return;
    if (!std::exchange(is_first_, false)) *text_ += separator_;
    *text_ += value.value;
    if (value.is_blank() || value.is_triple()) text_.reset();
  }

  [[nodiscard]] rdf::Term result() const override {
    if (!text_) return {};
    limits::check_string_size(text_->size());
    return rdf::Term::literal(*text_);
  }

 private:
  std::string_view separator_;
  std::optional<std::string> text_ = "";
  bool is_first_ = true;
};

}  // namespace

std::unique_ptr<Accumulator> make_accumulator(const Aggregate& aggregate) {
  using enum Aggregate::Kind;
  switch (aggregate.kind) {
    case count:
      return std::make_unique<Count>();
    case sum:
    case avg:
      return std::make_unique<Sum>(aggregate.kind == avg);
    case min:
      return std::make_unique<Extreme>(std::weak_ordering::less);
    case max:
      return std::make_unique<Extreme>(std::weak_ordering::greater);
    case sample:
      return std::make_unique<Sample>();
    default:
      return std::make_unique<GroupConcat>(aggregate.separator);
  }
}

}  // namespace wend::sparql
