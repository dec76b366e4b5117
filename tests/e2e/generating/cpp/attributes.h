// What clause 6.1 makes of attributes.smpcat, for a compiler to check after the generated code.
#include <string_view>
#include <type_traits>

namespace time_::namespace_ {

#define HAS_TYPE(expression, ...) static_assert(std::is_same_v<decltype(expression), __VA_ARGS__>)

// 6.1.3: what is not public cannot be named from here.
#define IS_PUBLIC(Class, member, expected)                                                         \
    constexpr auto reach_##member = [](auto* it) -> decltype(void(it->member)) {};                 \
    static_assert(std::is_invocable_v<decltype(reach_##member), Class*> == (expected))
IS_PUBLIC(Vector, y, true);
IS_PUBLIC(Vector, x, false);
IS_PUBLIC(Shape, corners, false);
IS_PUBLIC(Sensor, hidden, false);
IS_PUBLIC(Sensor, hub, true);

// 6.1.4.1 to 6.1.4.3
static_assert(std::string_view(Sensor::class_.internalString) == "\"); ?\?/ \\ é");
static_assert(Sensor::least == INT64_MIN && Sensor::most == UINT64_MAX);
HAS_TYPE(&Vector::made, Smp::Int32*);

// 6.1.4.5 to 6.1.4.7
HAS_TYPE(&ISensor::pair, ISensor* (ISensor::*)(const ISensor&, Handle));
HAS_TYPE(&Sensor::read, union_ (Sensor::*)(Frame&) const);
HAS_TYPE(&ISensor::get_frame, Frame* (ISensor::*)());
HAS_TYPE(&Vector::get_east, const Smp::Float64& (Vector::*)() const);
HAS_TYPE(&Sensor::set_total, void (*)(Smp::Int32));
HAS_TYPE(std::declval<ISensor&>().Connect_("with the default of its second parameter"), void);
HAS_TYPE(-std::declval<const Vector&>(), Vector);
HAS_TYPE(std::declval<Vector&>() += Vector(), Vector&);
HAS_TYPE(Vector() + Vector(), Vector);
static_assert(std::is_constructible_v<Sensor, Smp::Float32>);

// 6.1.4.8 to 6.1.4.12
static_assert(std::is_convertible_v<decltype(Sensor::name), Smp::IEntryPoint*>);
static_assert(std::is_convertible_v<decltype(Sensor::named), Smp::IEventSink*>);
static_assert(std::is_convertible_v<decltype(Sensor::waited), Smp::IEventSource*>);
static_assert(std::is_convertible_v<decltype(Sensor::hub), Smp::IReference*>);

// 6.1.5, and value references and native types
static_assert(std::is_same_v<std::underlying_type_t<Order>, Smp::Int32>);
HAS_TYPE(union_::internalString, Smp::Char8[13]);
HAS_TYPE(Orders::internalArray, Order[2]);
static_assert(std::is_same_v<Link, Vector*> && std::is_same_v<Handle, std::uint8_t>);

// 6.1.6 and 6.1.7
static_assert(std::is_abstract_v<Shape> && std::has_virtual_destructor_v<Vector>);
static_assert(std::is_base_of_v<Smp::CannotStore, Jammed> && std::is_copy_constructible_v<Jammed>);
static_assert(std::is_abstract_v<ISensor> && std::is_base_of_v<Smp::IPersist, ISensor>);
static_assert(std::is_base_of_v<Smp::IModel, Device> && std::is_default_constructible_v<Device>);
static_assert(std::is_base_of_v<Smp::IService, Hub>);

} // namespace time_::namespace_
