// A model kit may define these too: each file here is linked only if nothing else defines it.
#include "Smp/AnySimple.h"

#include "Smp/InvalidAnyType.h"
#include "wasmp/Exception.h"

#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

namespace Smp {
namespace {

using enum PrimitiveTypeKind;

[[noreturn, gnu::noinline]] void Refuse(PrimitiveTypeKind from, PrimitiveTypeKind to) {
    throw wasmp::Exception<InvalidAnyType>(
        nullptr, "a value cannot be converted exactly to the kind that is needed",
        {.numbers = {static_cast<Int64>(from), static_cast<Int64>(to)}});
}

String8 Copy(String8 text) {
    return text != nullptr ? std::strcpy(new Char8[std::strlen(text) + 1], text) : nullptr;
}

template <typename T> constexpr bool isNumber =
    std::is_arithmetic_v<T> && !std::is_same_v<T, Bool> && !std::is_same_v<T, Char8>;

/// Calls `visit` with the member of the union that counts, if there is one.
template <typename Any, typename Visit> void WithValue(Any& any, Visit visit) {
    auto& value = any.value;
    switch (any.type) {
        // clang-format off
    case PTK_None: return;
    case PTK_Char8: return visit(value.char8Value);
    case PTK_Bool: return visit(value.boolValue);
    case PTK_Int8: return visit(value.int8Value);
    case PTK_UInt8: return visit(value.uInt8Value);
    case PTK_Int16: return visit(value.int16Value);
    case PTK_UInt16: return visit(value.uInt16Value);
    case PTK_Int32: return visit(value.int32Value);
    case PTK_UInt32: return visit(value.uInt32Value);
    case PTK_Int64: case PTK_Duration: case PTK_DateTime: return visit(value.int64Value);
    case PTK_UInt64: return visit(value.uInt64Value);
    case PTK_Float32: return visit(value.float32Value);
    case PTK_Float64: return visit(value.float64Value);
    case PTK_String8: return visit(value.string8Value);
        // clang-format on
    }
}

/// Converts if nothing is lost, and says whether that is so.
template <typename To, typename From> bool Convert(From from, To& to) {
    if constexpr (std::is_same_v<To, From>) {
        to = from;
        return true;
    } else if constexpr (!isNumber<To> || !isNumber<From>) {
        return false;
    } else if constexpr (std::is_integral_v<To> && std::is_integral_v<From>) {
        to = static_cast<To>(from); // NOLINT(bugprone-signed-char-misuse)
        return std::in_range<To>(from);
    } else if constexpr (std::is_integral_v<To>) {
        const From end = std::ldexp(From{1}, std::numeric_limits<To>::digits);
        const bool fits = from < end && from >= (std::is_signed_v<To> ? -end : 0);
        to = fits ? static_cast<To>(from) : 0;
        return fits && static_cast<From>(to) == from;
    } else if constexpr (std::is_integral_v<From>) {
        From back{};
        to = static_cast<To>(from);
        return Convert(to, back) && back == from;
    } else {
        to = static_cast<To>(from);
        return static_cast<From>(to) == from || std::isnan(from);
    }
}

template <typename To> To Read(const AnySimple& any, PrimitiveTypeKind kind) {
    To to{};
    bool isExact = false;
    WithValue(any, [&](auto from) { isExact = Convert(from, to); });
    if (!isExact) {
        Refuse(any.type, kind);
    }
    return to;
}

template <typename From>
void Write(AnySimple& any, PrimitiveTypeKind kind, From from, PrimitiveTypeKind fromKind) {
    struct {
        PrimitiveTypeKind type;
        AnySimple::PrimitiveTypeValue value;
    } next{kind, {.int64Value = 0}};
    bool isExact = false;
    WithValue(next, [&](auto& to) { isExact = Convert(from, to); });
    if (!isExact) {
        Refuse(fromKind, kind);
    }
    if (kind == PTK_String8) {
        next.value.string8Value = Copy(next.value.string8Value);
    }
    if (any.type == PTK_String8) {
        delete[] any.value.string8Value;
    }
    any.type = kind;
    any.value = next.value;
}

} // namespace

AnySimple::AnySimple() : AnySimple(PTK_None) {}

AnySimple::AnySimple(PrimitiveTypeKind kind) : type(kind), value{.int64Value = 0} {}

AnySimple::AnySimple(const AnySimple& other) : type(other.type), value(other.value) {
    if (type == PTK_String8) {
        value.string8Value = Copy(value.string8Value);
    }
}

// NOLINTBEGIN(performance-noexcept-move-constructor): the standard declares them so.
AnySimple::AnySimple(AnySimple&& other)
    : type(std::exchange(other.type, PTK_None)), value(other.value) {}

AnySimple& AnySimple::operator=(const AnySimple& other) {
    *this = AnySimple(other);
    return *this;
}

AnySimple& AnySimple::operator=(AnySimple&& other) {
    std::swap(type, other.type);
    std::swap(value, other.value);
    return *this;
}

// NOLINTEND(performance-noexcept-move-constructor)

AnySimple::~AnySimple() noexcept {
    if (type == PTK_String8) {
        delete[] value.string8Value;
    }
}

#define WASMP_CONVERSIONS(T)                                                                       \
    void AnySimple::SetValue(PrimitiveTypeKind kind, T newValue) {                                 \
        Write(*this, kind, newValue, PTK_##T);                                                     \
    }                                                                                              \
    AnySimple::operator T() const { return Read<T>(*this, PTK_##T); }
WASMP_CONVERSIONS(Bool)
WASMP_CONVERSIONS(Char8)
WASMP_CONVERSIONS(String8)
WASMP_CONVERSIONS(UInt8)
WASMP_CONVERSIONS(UInt16)
WASMP_CONVERSIONS(UInt32)
WASMP_CONVERSIONS(UInt64)
WASMP_CONVERSIONS(Int8)
WASMP_CONVERSIONS(Int16)
WASMP_CONVERSIONS(Int32)
WASMP_CONVERSIONS(Int64)
WASMP_CONVERSIONS(Float32)
WASMP_CONVERSIONS(Float64)

String8 AnySimple::MoveString() {
    if (type != PTK_String8) {
        Refuse(type, PTK_String8);
    }
    return std::exchange(value.string8Value, nullptr);
}

PrimitiveTypeKind AnySimple::GetType() const noexcept { return type; }

bool AnySimple::operator==(const AnySimple& other) const {
    bool isEqual = type == other.type;
    WithValue(*this, [&]<typename T>(T mine) {
        if constexpr (std::is_same_v<T, String8>) {
            const String8 theirs = other.value.string8Value;
            isEqual =
                isEqual && (mine == nullptr || theirs == nullptr ? mine == theirs
                                                                 : std::strcmp(mine, theirs) == 0);
        } else {
            isEqual = isEqual && mine == Read<T>(other, type);
        }
    });
    return isEqual;
}

bool AnySimple::operator!=(const AnySimple& other) const { return !(*this == other); }

} // namespace Smp
