#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "evaluation/outline.hpp"

namespace wend::evaluation {

/// The path without its ends, as the query writes it.
std::string path_text(const sparql::PathTriple& path, const sparql::Query& query);

/// Words the steps of a plan, in the order in which they are compiled, for `wend explain`.
class StepExplainer {
 public:
  /// Where a step stands.
  struct Setting {
    std::string within;          ///< Such as "OPTIONAL > UNION".
    std::optional<NodeId> node;  ///< What it hangs on.
    std::string_view obstacle;   ///< Why look-ups cannot be pruned there; empty if they can.
  };

  /// While one of these lives, steps are left out of the plan.
  class Muted {
   public:
    explicit Muted(StepExplainer& explainer) : explainer_(explainer) { ++explainer_.muted_; }
    Muted(const Muted&) = delete;
    Muted& operator=(const Muted&) = delete;
    ~Muted() { --explainer_.muted_; }

   private:
    StepExplainer& explainer_;
  };

  StepExplainer(const sparql::Query& query, Outline& outline) : query_(query), outline_(outline) {}

  [[nodiscard]] bool is_muted() const { return muted_ > 0; }
  void add(const sparql::Triple& triple, const Setting& setting);
  void add(const sparql::TripleTermPattern& term, const Setting& setting);
  /// `walked_from`, if given, is the end that is looked up first.
  void add(const sparql::PathTriple& path, const Setting& setting, const sparql::Node* walked_from);

 private:
  void add(const sparql::Node& subject, std::string predicate, const sparql::Node& object, const Setting& setting);
  [[nodiscard]] std::string text_of(const sparql::Node& node) const;

  const sparql::Query& query_;
  Outline& outline_;
  unsigned muted_ = 0;
};

}  // namespace wend::evaluation
