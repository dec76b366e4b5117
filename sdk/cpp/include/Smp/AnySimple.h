#pragma once

#include "Smp/PrimitiveTypes.h"

#include <iosfwd>

namespace Smp {

/// One value of a primitive type, or none. It owns a copy of a string.
///
/// A number converts to any other kind of number that holds it exactly. Every other conversion
/// throws `InvalidAnyType`.
class AnySimple final {
public:
    /// No value.
    AnySimple();
    /// The zero of a kind.
    explicit AnySimple(PrimitiveTypeKind kind);
    /// `initial`, converted to `kind`.
    template <typename Type> AnySimple(PrimitiveTypeKind kind, Type initial) : AnySimple(kind) {
        SetValue(kind, initial);
    }
    AnySimple(const AnySimple& other);
    AnySimple(AnySimple&& other);
    AnySimple& operator=(const AnySimple& other);
    AnySimple& operator=(AnySimple&& other);
    ~AnySimple() noexcept;

    /// Holds `newValue` from now on, converted to `kind`.
    void SetValue(PrimitiveTypeKind kind, Bool newValue);
    void SetValue(PrimitiveTypeKind kind, Char8 newValue);
    void SetValue(PrimitiveTypeKind kind, String8 newValue);
    void SetValue(PrimitiveTypeKind kind, UInt8 newValue);
    void SetValue(PrimitiveTypeKind kind, UInt16 newValue);
    void SetValue(PrimitiveTypeKind kind, UInt32 newValue);
    void SetValue(PrimitiveTypeKind kind, UInt64 newValue);
    void SetValue(PrimitiveTypeKind kind, Int8 newValue);
    void SetValue(PrimitiveTypeKind kind, Int16 newValue);
    void SetValue(PrimitiveTypeKind kind, Int32 newValue);
    void SetValue(PrimitiveTypeKind kind, Int64 newValue);
    void SetValue(PrimitiveTypeKind kind, Float32 newValue);
    void SetValue(PrimitiveTypeKind kind, Float64 newValue);

    operator Bool() const;
    operator Char8() const;
    operator String8() const;
    operator UInt8() const;
    operator UInt16() const;
    operator UInt32() const;
    operator UInt64() const;
    operator Int8() const;
    operator Int16() const;
    operator Int32() const;
    operator Int64() const;
    operator Float32() const;
    operator Float64() const;

    /// Gives up its string, which the caller must `delete[]`.
    String8 MoveString();
    PrimitiveTypeKind GetType() const noexcept;

    /// Values of different kinds are never equal.
    bool operator==(const AnySimple& other) const;
    bool operator!=(const AnySimple& other) const;

    union PrimitiveTypeValue {
        Char8 char8Value;
        Bool boolValue;
        Int8 int8Value;
        UInt8 uInt8Value;
        Int16 int16Value;
        UInt16 uInt16Value;
        Int32 int32Value;
        UInt32 uInt32Value;
        Int64 int64Value;
        UInt64 uInt64Value;
        Float32 float32Value;
        Float64 float64Value;
        Duration durationValue;
        DateTime dateTimeValue;
        String8 string8Value;
    };

    /// Which member of `value` counts.
    PrimitiveTypeKind type;
    PrimitiveTypeValue value;
};

/// Writes the value.
std::ostream& operator<<(std::ostream& os, const AnySimple& obj);

} // namespace Smp
