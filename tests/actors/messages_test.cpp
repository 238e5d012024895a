#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <boost/describe/members.hpp>
#include <boost/mp11.hpp>
#include <caf/binary_deserializer.hpp>
#include <caf/binary_serializer.hpp>
#include <caf/scoped_actor.hpp>
#include <caf/send.hpp>
#include "actors/actor_system.hpp"
#include "actors/cluster/transport.hpp"
#include "actors/spawn.hpp"
#include "protocol/described_messages.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace wend::testing {

namespace {

/// Gives every described field a value that is not its default. A variant gets the alternative `kind`.
struct Filler {
  std::size_t kind = 0;

  template <class T>
  void operator()(T& value) const {
    if constexpr (boost::describe::has_describe_members<T>::value) {
      using Members = boost::describe::describe_members<T, boost::describe::mod_public>;
      boost::mp11::mp_for_each<Members>([&](auto member) { (*this)(value.*member.pointer); });
    } else if constexpr (std::is_same_v<T, std::string>) {
      value += std::string("a\0\xff", 3);
    } else if constexpr (std::is_same_v<T, bool>) {
      value = !value;
    } else if constexpr (std::is_enum_v<T>) {
      value = static_cast<T>(static_cast<int>(value) == 1 ? 0 : 1);
    } else {
      value += 3;
    }
  }
  template <class T>
  void operator()(std::vector<T>& items) const {
    items.resize(2);
    (*this)(items.front());
  }
  template <class T>
  void operator()(std::map<std::string, T>& map) const {
    (*this)(map["key"]);
  }
  template <class First, class Second>
  void operator()(std::pair<First, Second>& pair) const {
    (*this)(pair.first);
    (*this)(pair.second);
  }
  template <class... Kinds>
  void operator()(std::variant<Kinds...>& variant) const {
    boost::mp11::mp_with_index<sizeof...(Kinds)>(kind, [&](auto index) { (*this)(variant.template emplace<index>()); });
  }
};

caf::message through_the_wire(caf::actor_system& system, const caf::message& message) {
  caf::binary_serializer::container_type bytes;
  caf::binary_serializer sink(system, bytes);
  EXPECT_FALSE(sink(message));
  caf::message arrived;
  caf::binary_deserializer source(system, bytes);
  EXPECT_FALSE(source(arrived));
  return arrived;
}

TEST(Messages, EachSurvivesTheWayToAnotherProcess) {
  using Block = caf::id_block::wend_data;
  const auto runtime = actors::ActorSystem::start({}, "127.0.0.1:0").value();
  boost::mp11::mp_for_each<boost::mp11::mp_iota_c<Block::end - Block::begin>>([&](auto index) {
    using Message = typename caf::type_by_id<Block::begin + index>::type;
    for (std::size_t kind = 0; kind < std::variant_size_v<protocol::Event>; ++kind) {
      Message sent;
      Filler{kind}(sent);
      const caf::message arrived = through_the_wire(runtime->system(), caf::make_message(sent));
      EXPECT_TRUE(arrived.match_elements<Message>() && arrived.get_as<Message>(0) == sent)
          << caf::type_name_by_id<Block::begin + index>::value;
    }
  });
}

/// Stands before the real handshake, and gives each worker's greeting another version.
struct Garbler {
  Garbler(protocol::Handshake::pointer actor, protocol::Handshake its_handshake)
      : self(actor), handshake(std::move(its_handshake)) {}

  protocol::Handshake::behavior_type behavior() {
    return {[this](protocol::Hello hello) { return self->delegate(handshake, protocol::Hello{hello.version + 1}); }};
  }

  protocol::Handshake::pointer self;
  protocol::Handshake handshake;
};

TEST(Handshake, AWorkerOfAnotherVersionIsRefusedWithAMessage) {
  const auto runtime = actors::ActorSystem::start({}, "127.0.0.1:0").value();
  const protocol::Handshake handshake = actors::spawn_handshake(runtime->system(), {}, {});
  const auto garbler = actors::spawn_with<protocol::Handshake, Garbler>(runtime->system(), handshake);
  const std::string address = actors::publish_handshake(runtime->system(), garbler, "127.0.0.1:0").value();
  const Ended worker = run({built_file("wend"), "worker", "--join", address});
  for (const protocol::Handshake& actor : {handshake, garbler})
    caf::anon_send_exit(actor, caf::exit_reason::user_shutdown);
  EXPECT_EQ(worker.status, 1);
  EXPECT_THAT(worker.err, ::testing::HasSubstr("version " + std::to_string(protocol::cluster_version) +
                                               " of the cluster protocol, and this worker version " +
                                               std::to_string(protocol::cluster_version + 1)));
}

}  // namespace

}  // namespace wend::testing
