// From C++ types to the standard's primitive kinds.
#pragma once

#include "Smp/AnySimple.h"

#include <tuple>
#include <type_traits>

namespace wasmp {

/// The kind of a primitive type, or `PTK_None` for `void`. A `Duration` and a `DateTime` are an
/// `Int64` to C++, so whatever takes this as a default can also be given its kind.
template <typename T, size_t index = 0> constexpr Smp::PrimitiveTypeKind KindOf() {
    using InOrder =
        std::tuple<void, Smp::Char8, Smp::Bool, Smp::Int8, Smp::UInt8, Smp::Int16, Smp::UInt16,
                   Smp::Int32, Smp::UInt32, Smp::Int64, Smp::UInt64, Smp::Float32, Smp::Float64,
                   Smp::Duration, Smp::DateTime, Smp::String8>;
    if constexpr (std::is_same_v<T, std::tuple_element_t<index, InOrder>>) {
        return static_cast<Smp::PrimitiveTypeKind>(index);
    } else if constexpr (std::is_enum_v<T>) {
        return Smp::PrimitiveTypeKind::PTK_Int32;
    } else {
        static_assert(index + 1 < std::tuple_size_v<InOrder>, "this is not a primitive type");
        return KindOf<T, index + 1>();
    }
}

/// A primitive or an enumeration as an `AnySimple`.
template <typename T> Smp::AnySimple ToAny(T value, Smp::PrimitiveTypeKind kind = KindOf<T>()) {
    return {kind, static_cast<std::conditional_t<std::is_enum_v<T>, Smp::Int32, T>>(value)};
}

/// The reverse. A `String8` lives as long as `value`.
template <typename T> T FromAny(const Smp::AnySimple& value) {
    const std::conditional_t<std::is_enum_v<T>, Smp::Int32, T> primitive = value;
    return static_cast<T>(primitive);
}

} // namespace wasmp
