// Calls of the simulator, over the C bindings that are generated from the WIT.
#pragma once

#include "wasmp/Exception.h"
#include "wit.h"

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace wasmp::bridge {

using ComponentId = wit_types_component_t;
using MemberId = wit_types_member_t;
using FieldId = wit_types_field_t;
using ObjectId = wit_types_object_t;
using Kind = Smp::PrimitiveTypeKind;
using Leaves = std::vector<Smp::AnySimple>;

inline constexpr ComponentId simulatorId = 0;

/// How far the package has come in a batch of events, as `wit/fast-path.wit` describes.
struct Batch {
    /// The index of the running entry point. The simulator reads it after a trap.
    volatile std::uint32_t cursor = 0;
    /// Whether the simulator has yet to be told how far the batch has come.
    bool isOpen = false;
    /// Whether the batch is past its first round, where the simulator's clocks still are.
    bool isAhead = false;
    /// The simulation time, or a negative number if the simulator must be asked.
    Smp::Duration now = -1;
};
inline Batch batch;

/// Whether an export is under way that may call no import.
inline bool isMovingValues = false;

/// Stops the package with a reason.
[[noreturn]] void Panic(const std::string& reason);

/// Precedes an import that can observe or change the scheduler's state.
inline void Cut() {
    if (isMovingValues) {
        Panic("a field used the simulator while the simulator was reading or writing it");
    }
    if (batch.isOpen) {
        batch.isOpen = false;
        wit_batches_cut(batch.cursor);
    }
}

/// Precedes an import that depends on nothing in the scheduler but the time.
inline void CatchUp() {
    if (batch.isAhead) {
        Cut();
    }
}

// clang-format off
inline void Free(wit_string_t* value) { wit_string_free(value); }
inline void Free(wit_types_simple_t* value) { wit_types_simple_free(value); }
inline void Free(wit_types_leaves_t* value) { wit_types_leaves_free(value); }
inline void Free(wit_types_exception_t* value) { wit_types_exception_free(value); }
inline void Free(wit_type_registry_type_def_t* value) { wit_type_registry_type_def_free(value); }
inline void Free(wit_publication_factory_def_t* value) { wit_publication_factory_def_free(value); }
inline void Free(wit_publication_list_tuple2_uuid_string_t* value) { wit_publication_list_tuple2_uuid_string_free(value); }
inline void Free(wit_objects_object_info_t* value) { wit_objects_object_info_free(value); }
inline void Free(wit_objects_list_member_def_t* value) { wit_objects_list_member_def_free(value); }
inline void Free(exports_wit_persist_storage_t* value) { exports_wit_persist_storage_free(value); }
inline void Free(exports_wit_routing_route_t* value) { exports_wit_routing_route_free(value); }
// clang-format on

/// Any other list is of plain items.
template <typename T> void Free(T* value) {
    if constexpr (requires { value->len; }) {
        if (value->len != 0) {
            std::free(value->ptr);
        }
    }
}

/// A value of the bindings, whose memory is freed with it.
template <typename T> struct Owned : T {
    explicit Owned(const T& value) : T(value) {}
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() { Free(static_cast<T*>(this)); }

    /// For an import's argument.
    T Lent() const { return *this; }
};

/// The items of a list of the bindings.
template <typename List> auto Items(const List& list) { return std::span(list.ptr, list.len); }

/// Lends the items of a vector as a list of the bindings.
template <typename List, typename T> List Lend(std::vector<T>& items) {
    return {items.data(), items.size()};
}

/// Text as the boundary needs it: each byte that is not valid UTF-8 becomes `?`, and null is empty.
std::string Utf8(Smp::String8 text);

/// Lends text that is valid UTF-8.
inline wit_string_t Lend(std::string_view text) {
    return {reinterpret_cast<std::uint8_t*>(const_cast<char*>(text.data())), text.size()};
}

/// A copy of any text, for an export to return.
wit_string_t Give(Smp::String8 text);

inline std::string Lift(const wit_string_t& text) {
    return {reinterpret_cast<const char*>(text.ptr), text.len};
}

wit_types_uuid_t Lower(const Smp::Uuid& uuid);
Smp::Uuid Lift(const wit_types_uuid_t& uuid);
std::string ToText(const Smp::Uuid& uuid);

/// The results own their strings.
wit_types_simple_t Lower(const Smp::AnySimple& value);
wit_types_leaves_t Lower(const Leaves& values);

/// Throws `InvalidAnyType` for a buffer, which no `AnySimple` can hold.
Smp::AnySimple Lift(const wit_types_simple_t& value);
Leaves Lift(const wit_types_leaves_t& values);

/// A UUID that follows from a text, for what the standard lets go without one.
Smp::Uuid DerivedUuid(std::string_view text);

/// Throws an exception of the simulator's as its class, and frees it.
[[noreturn]] void Rethrow(const wit_types_exception_t& exception, const Details& details = {});

/// The exception that is being handled, for an export to return.
wit_types_exception_t CaughtException();

/// Throws an exception for which the 2020 edition has no class.
[[noreturn]] void Throw(Smp::String8 name, std::string message);

/// Calls an import with no cut, and says whether it succeeded. The bindings take records by
/// address.
template <typename Import, typename... Arguments>
bool Attempt(Import import, wit_types_exception_t& thrown, Arguments... arguments) {
    const auto pass = []<typename T>(T& argument) {
        if constexpr (std::is_class_v<T>) {
            return &argument;
        } else {
            return argument;
        }
    };
    return import(pass(arguments)..., &thrown);
}

/// Calls an import that may throw.
template <typename Import, typename... Arguments> void Tell(Import import, Arguments... arguments) {
    Cut();
    if (wit_types_exception_t thrown; !Attempt(import, thrown, arguments...)) {
        Rethrow(thrown);
    }
}

/// Like `Tell`, with what the getters of an exception are to give.
template <typename Import, typename... Arguments>
void TellAbout(const Details& details, Import import, Arguments... arguments) {
    Cut();
    if (wit_types_exception_t thrown; !Attempt(import, thrown, arguments...)) {
        Rethrow(thrown, details);
    }
}

/// Calls an import that has a result and may throw.
template <typename Result, typename Import, typename... Arguments>
Result Ask(Import import, Arguments... arguments) {
    Result result{};
    Tell(import, arguments..., &result);
    return result;
}

/// Like `Ask`, where the standard gives a null pointer for what is not found.
template <typename Result, typename Import, typename... Arguments>
bool Seek(Result& result, Import import, Arguments... arguments) {
    Cut();
    wit_types_exception_t thrown;
    if (Attempt(import, thrown, arguments..., &result)) {
        return true;
    }
    const auto name = Lift(thrown.name);
    if (name != "NotFound" && name != "InvalidArrayIndex" && name != "TypeNotRegistered") {
        Rethrow(thrown);
    }
    Free(&thrown);
    return false;
}

/// Gives a variable another value until the end of the scope.
template <typename T> class Scoped {
public:
    Scoped(T& target, std::type_identity_t<T> value)
        : variable(target), outer(std::exchange(target, value)) {}
    Scoped(const Scoped&) = delete;
    Scoped& operator=(const Scoped&) = delete;
    ~Scoped() { variable = outer; }

private:
    T& variable;
    T outer;
};

} // namespace wasmp::bridge
