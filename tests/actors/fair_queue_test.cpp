#include "actors/fair_queue.hpp"

#include <gtest/gtest.h>

#include <array>

namespace wend::actors {
namespace {

TEST(FairQueue, GivesClientsEqualCostsHoweverManyItemsEachHas) {
  FairQueue<std::size_t> queue;
  const std::array<double, 3> costs{1, 1, 0.25};
  for (const std::size_t client : {0U, 0U, 0U, 0U, 1U, 2U}) queue.push(client, client, costs[client]);
  std::array<int, 3> turns{};
  for (int i = 0; i < 600; ++i) {
    const std::size_t client = queue.pop();
    ++turns[client];
    queue.push(client, client, costs[client]);
  }
  EXPECT_NEAR(turns[0], 100, 2);
  EXPECT_NEAR(turns[1], 100, 2);
  EXPECT_NEAR(turns[2], 400, 4);
}

}  // namespace
}  // namespace wend::actors
