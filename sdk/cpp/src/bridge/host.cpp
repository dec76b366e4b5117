#include "host.h"

#include "Smp/InvalidAnyType.h"

#include <bit>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace wasmp::bridge {
namespace {

/// The length of the UTF-8 sequence that `text` starts with, or 0 if it is not a valid one.
size_t SequenceLength(std::string_view text) {
    const auto first = static_cast<std::uint8_t>(text[0]);
    const auto length = static_cast<size_t>(std::countl_one(first));
    if (length == 0) {
        return 1;
    }
    if (length == 1 || length > 4 || length > text.size()) {
        return 0;
    }
    std::uint32_t code = first & (0x7fU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6U | (next & 0x3f);
    }
    constexpr std::array<std::uint32_t, 3> least{0x80, 0x800, 0x10000};
    const bool isSurrogate = code >= 0xd800 && code < 0xe000;
    return code >= least[length - 2] && code <= 0x10ffff && !isSurrogate ? length : 0;
}

[[noreturn]] void PanicWithFormat(const char* format, va_list arguments) {
    std::array<char, 1024> reason{};
    std::vsnprintf(reason.data(), reason.size(), format, arguments);
    Panic(reason.data());
}

} // namespace

void Panic(const std::string& reason) {
    const auto text = Utf8(reason.c_str());
    auto message = Lend(text);
    wit_simulator_report_panic(&message);
    __builtin_trap();
}

std::string Utf8(Smp::String8 text) {
    std::string valid = text != nullptr ? text : "";
    for (size_t i = 0; i < valid.size();) {
        const size_t length = SequenceLength(std::string_view(valid).substr(i));
        if (length == 0) {
            valid[i] = '?';
        }
        i += length;
    }
    return valid;
}

wit_string_t Give(Smp::String8 text) {
    wit_string_t copy;
    wit_string_dup(&copy, Utf8(text).c_str());
    return copy;
}

wit_types_uuid_t Lower(const Smp::Uuid& uuid) {
    std::uint64_t low = uuid.Data2[2];
    for (const auto byte : uuid.Data3) {
        low = low << 8U | byte;
    }
    return {std::uint64_t{uuid.Data1} << 32U | std::uint64_t{uuid.Data2[0]} << 16U | uuid.Data2[1],
            low};
}

Smp::Uuid Lift(const wit_types_uuid_t& uuid) {
    return {static_cast<std::uint32_t>(uuid.high >> 32U),
            static_cast<std::uint16_t>(uuid.high >> 16U), static_cast<std::uint16_t>(uuid.high),
            static_cast<std::uint16_t>(uuid.low >> 48U), uuid.low};
}

std::string ToText(const Smp::Uuid& uuid) {
    const auto& [second, third, fourth] = uuid.Data2;
    std::array<char, 37> text{};
    std::snprintf(text.data(), text.size(), "%08x-%04x-%04x-%04x-%012llx", uuid.Data1, second,
                  third, fourth, Lower(uuid).low << 16U >> 16U);
    return text.data();
}

// The cases of `simple` are in the order of the kinds, and both unions are little-endian.
static_assert(WIT_TYPES_SIMPLE_STRING8 == static_cast<int>(Kind::PTK_String8));

wit_types_simple_t Lower(const Smp::AnySimple& value) {
    wit_types_simple_t simple{.tag = static_cast<std::uint8_t>(value.type)};
    if (value.type == Kind::PTK_String8) {
        simple.val.string8 = Give(value.value.string8Value);
    } else {
        std::memcpy(&simple.val, &value.value, sizeof value.value);
    }
    return simple;
}

wit_types_leaves_t Lower(const Leaves& values) {
    if (values.empty()) {
        return {};
    }
    auto* items =
        static_cast<wit_types_simple_t*>(std::calloc(values.size(), sizeof(wit_types_simple_t)));
    if (items == nullptr) {
        throw std::bad_alloc();
    }
    for (size_t i = 0; i < values.size(); ++i) {
        items[i] = Lower(values[i]);
    }
    return {items, values.size()};
}

Smp::AnySimple Lift(const wit_types_simple_t& value) {
    if (value.tag == WIT_TYPES_SIMPLE_STRING8) {
        return {Kind::PTK_String8, Lift(value.val.string8).c_str()};
    }
    if (value.tag == WIT_TYPES_SIMPLE_BYTES) {
        throw Exception<Smp::InvalidAnyType>(nullptr, "C++ has no simple value for a buffer");
    }
    Smp::AnySimple any(static_cast<Kind>(value.tag));
    std::memcpy(&any.value, &value.val, sizeof any.value);
    return any;
}

Leaves Lift(const wit_types_leaves_t& values) {
    Leaves leaves;
    leaves.reserve(values.len);
    for (const auto& value : Items(values)) {
        leaves.push_back(Lift(value));
    }
    return leaves;
}

Smp::Uuid DerivedUuid(std::string_view text) {
    // FNV-1a. It must never change, as breakpoints hold these.
    __uint128_t hash = __uint128_t{0x6c62272e07bb0142} << 64U | 0x62b821756295c58d;
    for (const char byte : text) {
        hash = (hash ^ static_cast<std::uint8_t>(byte)) * (__uint128_t{1} << 88U | 0x13b);
    }
    return Lift(wit_types_uuid_t{static_cast<std::uint64_t>(hash >> 64U),
                                 static_cast<std::uint64_t>(hash)});
}

} // namespace wasmp::bridge

// The C and C++ libraries would print their last words, which would make every package import
// WASI. These give them to the simulator as the reason for the fault.
// NOLINTBEGIN(bugprone-*,modernize-avoid-variadic-functions)
extern "C" [[noreturn]] void __abort_message(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    wasmp::bridge::PanicWithFormat(format, arguments);
}

void std::__libcpp_verbose_abort(const char* format, ...) noexcept {
    va_list arguments;
    va_start(arguments, format);
    wasmp::bridge::PanicWithFormat(format, arguments);
}

extern "C" [[noreturn]] void __assert_fail(const char* test, const char* file, int line,
                                           const char*) {
    __abort_message("assertion failed: %s (%s:%d)", test, file, line);
}
// NOLINTEND(bugprone-*,modernize-avoid-variadic-functions)
