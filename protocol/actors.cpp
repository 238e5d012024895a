#include "protocol/actors.hpp"

#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <caf/actor_system_config.hpp>
#include <caf/sec.hpp>

#include "protocol/described_messages.hpp"

namespace wend::protocol {
namespace {

/// Takes described data apart into the numbers and strings that CAF writes, or puts it together from those it reads.
template <class Stream>
class Transfer {
 public:
  static caf::error of(Stream& stream, caf::type_id_t type, void* data) {
    using Block = caf::id_block::wend_data;
    Transfer transfer(stream);
    boost::mp11::mp_with_index<Block::end - Block::begin>(type - Block::begin, [&](auto index) {
      transfer(*static_cast<typename caf::type_by_id<Block::begin + index>::type*>(data));
    });
    return std::move(transfer.error_);
  }

 private:
  explicit Transfer(Stream& stream) : stream_(stream) {}

  template <class T>
  void operator()(T& value) {
    if constexpr (boost::describe::has_describe_members<T>::value) {
      using Members = boost::describe::describe_members<T, boost::describe::mod_public>;
      boost::mp11::mp_for_each<Members>([&](auto member) { (*this)(value.*member.pointer); });
    } else if (!error_) {
      error_ = stream_.apply(value);
    }
  }

  template <class T>
  void operator()(std::vector<T>& items) {
    auto size = static_cast<std::uint32_t>(items.size());
    (*this)(size);
    for (std::size_t i = 0; i < size && !error_; ++i) (*this)(i < items.size() ? items[i] : items.emplace_back());
  }

  template <class Key, class Value>
  void operator()(std::map<Key, Value>& map) {
    std::vector<std::pair<Key, Value>> entries(map.begin(), map.end());
    (*this)(entries);
    map.insert(std::make_move_iterator(entries.begin()), std::make_move_iterator(entries.end()));
  }

  template <class First, class Second>
  void operator()(std::pair<First, Second>& pair) {
    (*this)(pair.first);
    (*this)(pair.second);
  }

  template <class... Kinds>
  void operator()(std::variant<Kinds...>& variant) {
    auto kind = static_cast<std::uint8_t>(variant.index());
    (*this)(kind);
    if (kind >= sizeof...(Kinds)) error_ = caf::sec::unknown_type;
    if (error_) return;
    boost::mp11::mp_with_index<sizeof...(Kinds)>(kind, [&](auto index) {
      (*this)(variant.index() == index ? std::get<index>(variant) : variant.template emplace<index>());
    });
  }

  Stream& stream_;
  caf::error error_;
};

}  // namespace

void add_message_types(caf::actor_system_config& config) {
  config.add_message_types<caf::id_block::wend_data>();
  config.add_message_types<caf::id_block::wend_actors>();
}

caf::error transfer(caf::serializer& sink, caf::type_id_t type, void* data) {
  return Transfer<caf::serializer>::of(sink, type, data);
}

caf::error transfer(caf::deserializer& source, caf::type_id_t type, void* data) {
  return Transfer<caf::deserializer>::of(source, type, data);
}

}  // namespace wend::protocol
