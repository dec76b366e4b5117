#pragma once

#include "Smp/Uuid.h"

#include <array>
#include <climits>
#include <cstdint>
#include <functional>
#include <iosfwd>

namespace Smp {

using Char8 = char;
using Bool = bool;
using Int8 = std::int8_t;
using UInt8 = std::uint8_t;
using Int16 = std::int16_t;
using UInt16 = std::uint16_t;
using Int32 = std::int32_t;
using UInt32 = std::uint32_t;
using Int64 = std::int64_t;
using UInt64 = std::uint64_t;
using Float32 = float;
using Float64 = double;
/// Nanoseconds.
using Duration = std::int64_t;
/// Nanoseconds from 2000-01-01T12:00:00Z.
using DateTime = std::int64_t;
/// UTF-8 text that ends in a zero.
using String8 = const char*;

/// Which primitive type a value has.
enum class PrimitiveTypeKind : Int32 {
    PTK_None,
    PTK_Char8,
    PTK_Bool,
    PTK_Int8,
    PTK_UInt8,
    PTK_Int16,
    PTK_UInt16,
    PTK_Int32,
    PTK_UInt32,
    PTK_Int64,
    PTK_UInt64,
    PTK_Float32,
    PTK_Float64,
    PTK_Duration,
    PTK_DateTime,
    PTK_String8,
};

/// Writes the name of the literal.
std::ostream& operator<<(std::ostream& os, const PrimitiveTypeKind& obj);

/// The types that every registry starts with. A primitive's UUID ends in its name, in ASCII.
class Uuids {
public:
    static constexpr Uuid Uuid_Uuid = {0, 0, 0, 0x2020, 0x202055756964};
    static constexpr Uuid Uuid_Void = {0, 0, 0, 0x2020, 0x2020566f6964};
    static constexpr Uuid Uuid_Char8 = {0, 0, 0, 0x2020, 0x204368617238};
    static constexpr Uuid Uuid_Bool = {0, 0, 0, 0x2020, 0x2020426f6f6c};
    static constexpr Uuid Uuid_Int8 = {0, 0, 0, 0x2020, 0x2020496e7438};
    static constexpr Uuid Uuid_UInt8 = {0, 0, 0, 0x2020, 0x2055496e7438};
    static constexpr Uuid Uuid_Int16 = {0, 0, 0, 0x2020, 0x20496e743136};
    static constexpr Uuid Uuid_UInt16 = {0, 0, 0, 0x2020, 0x55496e743136};
    static constexpr Uuid Uuid_Int32 = {0, 0, 0, 0x2020, 0x20496e743332};
    static constexpr Uuid Uuid_UInt32 = {0, 0, 0, 0x2020, 0x55496e743332};
    static constexpr Uuid Uuid_Int64 = {0, 0, 0, 0x2020, 0x20496e743634};
    static constexpr Uuid Uuid_UInt64 = {0, 0, 0, 0x2020, 0x55496e743634};
    static constexpr Uuid Uuid_Float32 = {0, 0, 0, 0x2046, 0x6c6f61743332};
    static constexpr Uuid Uuid_Float64 = {0, 0, 0, 0x2046, 0x6c6f61743634};
    static constexpr Uuid Uuid_Duration = {0, 0, 0, 0x4475, 0x726174696f6e};
    static constexpr Uuid Uuid_DateTime = {0, 0, 0, 0x4461, 0x746554696d65};
    static constexpr Uuid Uuid_String8 = {0, 0, 0, 0x2053, 0x7472696e6738};

    static constexpr Uuid Uuid_PrimitiveTypeKind = {0xd55b0e31, 0xe618, 0x11dc, 0xab64,
                                                    0xbf8df6d7b83a};
    static constexpr Uuid Uuid_EventId = {0xd54589a4, 0xe618, 0x11dc, 0xab64, 0xbf8df6d7b83a};
    static constexpr Uuid Uuid_LogMessageKind = {0xd543404f, 0xe618, 0x11dc, 0xab64,
                                                 0xbf8df6d7b83a};
    static constexpr Uuid Uuid_TimeKind = {0xd54589a6, 0xe618, 0x11dc, 0xab64, 0xbf8df6d7b83a};
    static constexpr Uuid Uuid_ViewKind = {0xd579e033, 0xe618, 0x11dc, 0xab64, 0xbf8df6d7b83a};
    static constexpr Uuid Uuid_ParameterDirectionKind = {0x1b3641ad, 0xf0f0, 0x11dc, 0xb3ae,
                                                         0x77a8f1ab4ab6};
    static constexpr Uuid Uuid_ComponentStateKind = {0xd55d57c7, 0xe618, 0x11dc, 0xab64,
                                                     0xbf8df6d7b83a};
    static constexpr Uuid Uuid_AccessKind = {0xe7d5e125, 0xeb8a, 0x11dc, 0x8642, 0xc38618fe0a20};
    static constexpr Uuid Uuid_SimulatorStateKind = {0xd56483dc, 0xe618, 0x11dc, 0xab64,
                                                     0xbf8df6d7b83a};
};

} // namespace Smp
