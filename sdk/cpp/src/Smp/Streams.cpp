// Each is weak, as model kits define different sets of them.
#include "../bridge/host.h"
#include "Smp/AccessKind.h"
#include "Smp/AnySimple.h"
#include "Smp/ComponentStateKind.h"
#include "Smp/Publication/ParameterDirectionKind.h"
#include "Smp/Services/TimeKind.h"
#include "Smp/SimulatorStateKind.h"
#include "Smp/ViewKind.h"

#include <initializer_list>
#include <ostream>

namespace Smp {
namespace {

template <typename Kind> std::ostream& Literal(std::ostream& os, Kind kind, String8 prefix,
                                               std::initializer_list<String8> names) {
    const auto index = static_cast<size_t>(kind);
    return index < names.size() ? os << prefix << names.begin()[index]
                                : os << static_cast<Int32>(kind);
}

} // namespace

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const AccessKind& obj) {
    return Literal(os, obj, "AK_", {"ReadWrite", "ReadOnly", "WriteOnly"});
}

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const ComponentStateKind& obj) {
    return Literal(os, obj, "CSK_",
                   {"Created", "Publishing", "Configured", "Connected", "Disconnected"});
}

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const PrimitiveTypeKind& obj) {
    return Literal(os, obj, "PTK_",
                   {"None", "Char8", "Bool", "Int8", "UInt8", "Int16", "UInt16", "Int32", "UInt32",
                    "Int64", "UInt64", "Float32", "Float64", "Duration", "DateTime", "String8"});
}

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const SimulatorStateKind& obj) {
    return Literal(os, obj, "SSK_",
                   {"Building", "Connecting", "Initialising", "Standby", "Executing", "Storing",
                    "Restoring", "Reconnecting", "Exiting", "Aborting"});
}

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const ViewKind& obj) {
    return Literal(os, obj, "VK_", {"None", "Debug", "Expert", "All"});
}

[[gnu::weak]] std::ostream& Publication::operator<<(std::ostream& os,
                                                    const ParameterDirectionKind& obj) {
    return Literal(os, obj, "PDK_", {"In", "Out", "InOut", "Return"});
}

[[gnu::weak]] std::ostream& Services::operator<<(std::ostream& os, const TimeKind& obj) {
    return Literal(os, obj, "TK_", {"SimulationTime", "MissionTime", "EpochTime", "ZuluTime"});
}

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const Uuid& uuid) {
    return os << wasmp::bridge::ToText(uuid);
}

[[gnu::weak]] std::ostream& operator<<(std::ostream& os, const AnySimple& obj) {
    using enum PrimitiveTypeKind;
    switch (obj.type) {
    case PTK_None:
        return os;
    case PTK_Char8:
        return os << obj.value.char8Value;
    case PTK_Bool:
        return os << (obj.value.boolValue ? "true" : "false");
    case PTK_UInt64:
        return os << obj.value.uInt64Value;
    case PTK_Float32:
    case PTK_Float64:
        return os << static_cast<Float64>(obj);
    case PTK_String8:
        return os << (obj.value.string8Value != nullptr ? obj.value.string8Value : "");
    default:
        return os << static_cast<Int64>(obj);
    }
}

} // namespace Smp
