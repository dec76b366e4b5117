// The standard's exceptions are only interfaces. This implements all of them.
#pragma once

#include "Smp/AnySimple.h"
#include "Smp/Exception.h"
#include "Smp/IComponent.h"
#include "Smp/IDataflowField.h"
#include "Smp/IEntryPoint.h"
#include "Smp/IEventSource.h"
#include "Smp/SimulatorStateKind.h"

#include <array>
#include <cstdlib>
#include <string>
#include <type_traits>
#include <typeinfo>
#include <utility>

namespace Smp::Publication {
class InvalidPrimitiveType;
} // namespace Smp::Publication

namespace wasmp {

/// What an exception's own getters give. Each list is in the order of the getters of its sort.
struct Details {
    std::array<std::string, 2> names{};
    /// Enumerations too.
    std::array<Smp::Int64, 3> numbers{};
    /// A source comes before its sink or target.
    std::array<const Smp::IObject*, 2> objects{};
    Smp::AnySimple value{};
    Smp::Uuid uuid{};
};

/// The name of a class without its namespaces, from its mangled form such as `N3Smp8IObjectE`.
inline std::string ClassName(const std::type_info& type) {
    std::string name;
    const char* rest = type.name() + (*type.name() == 'N' ? 1 : 0);
    char* text = nullptr;
    while (const auto length = std::strtoul(rest, &text, 10)) {
        name.assign(text, length);
        rest = text + length;
    }
    return name;
}

/// An exception with the interface `E`: one of the standard's, or a model's that adds no getter.
///
///     throw wasmp::Exception<Smp::CannotStore>(this, "the valve is moving");
template <typename E = Smp::Exception> class Exception : public E {
    using Kind = Smp::PrimitiveTypeKind;
    using Text = Smp::String8;
    using State = std::conditional_t<std::is_base_of_v<Smp::InvalidComponentState, E>,
                                     Smp::ComponentStateKind, Smp::SimulatorStateKind>;

public:
    Exception(const Smp::IObject* sender, std::string message, Details details = {})
        : ownName(ClassName(typeid(E))), ownMessage(std::move(message)), ownSender(sender),
          own(std::move(details)) {}

    /// One with a name of its own, and what exceptions of that name mean.
    Exception(std::string name, std::string description, const Smp::IObject* sender,
              std::string message, Details details = {})
        : ownName(std::move(name)), ownDescription(std::move(description)),
          ownMessage(std::move(message)), ownSender(sender), own(std::move(details)) {}

    // Each of these overrides a getter if `E` has one like it, so none can say `override`.
    // NOLINTBEGIN(modernize-use-override)
    const char* what() const noexcept { return ownMessage.c_str(); }
    Text GetName() const noexcept { return ownName.c_str(); }
    Text GetDescription() const noexcept { return ownDescription.c_str(); }
    Text GetMessage() const noexcept { return ownMessage.c_str(); }
    const Smp::IObject* GetSender() const noexcept { return ownSender; }

    Text GetContainerName() const noexcept { return Name(0); }
    Text GetDuplicateName() const noexcept { return Name(0); }
    Text GetEventName() const noexcept { return Name(0); }
    Text GetFieldName() const noexcept { return Name(0); }
    Text GetInvalidName() const noexcept { return Name(0); }
    Text GetLibraryName() const noexcept { return Name(0); }
    Text GetLiteralName() const noexcept { return Name(0); }
    Text GetOldName() const noexcept { return Name(0); }
    Text GetNewName() const noexcept { return Name(1); }
    Text GetOperationName() const noexcept { return Name(0); }
    Text GetParameterName() const noexcept { return Name(own.names[1].empty() ? 0 : 1); }
    Text GetReferenceName() const noexcept { return Name(0); }
    Text GetTypeName() const noexcept { return Name(0); }

    Smp::Int64 GetContainerSize() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetReferenceSize() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetLowerLimit() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetInvalidEventId() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetInvalidIndex() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetInvalidSize() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetInvalidValueIndex() const noexcept { return own.numbers[0]; }
    Smp::Int64 GetArraySize() const noexcept { return own.numbers[1]; }
    Smp::Duration GetCurrentTime() const noexcept { return own.numbers[0]; }
    Smp::Duration GetProvidedTime() const noexcept { return own.numbers[1]; }
    Smp::Duration GetMaximumTime() const noexcept { return own.numbers[2]; }
    Smp::Int32 GetLiteralValue() const noexcept { return Number<Smp::Int32>(0); }
    Smp::Int32 GetOperationParameters() const noexcept { return Number<Smp::Int32>(0); }
    Smp::Int32 GetRequestParameters() const noexcept { return Number<Smp::Int32>(1); }
    Smp::Int32 GetParameterIndex() const noexcept { return Number<Smp::Int32>(0); }
    Smp::Int32 GetParameterCount() const noexcept { return Number<Smp::Int32>(1); }
    Kind GetInvalidType() const noexcept { return Number<Kind>(0); }
    Kind GetExpectedType() const noexcept { return Number<Kind>(1); }
    State GetInvalidState() const noexcept { return Number<State>(0); }
    State GetExpectedState() const noexcept { return Number<State>(1); }

    const Smp::IObject* GetInvalidObject() const noexcept { return own.objects[0]; }
    const Smp::IComponent* GetComponent() const noexcept { return As<Smp::IComponent>(0); }
    const Smp::IEntryPoint* GetEntryPoint() const noexcept { return As<Smp::IEntryPoint>(0); }
    const Smp::IEventSource* GetEventSource() const noexcept { return As<Smp::IEventSource>(0); }
    const Smp::IEventSink* GetEventSink() const noexcept { return As<Smp::IEventSink>(1); }
    const Smp::IDataflowField* GetSource() const noexcept { return As<Smp::IDataflowField>(0); }
    const Smp::IField* GetTarget() const noexcept { return As<Smp::IField>(1); }

    Smp::AnySimple GetValue() const noexcept { return own.value; }
    Smp::AnySimple GetInvalidValue() const noexcept { return own.value; }
    Smp::AnySimple GetInvalidFieldValue() const noexcept { return own.value; }
    Smp::Uuid GetUuid() const noexcept { return own.uuid; }

    static constexpr bool hasKind = std::is_same_v<E, Smp::Publication::InvalidPrimitiveType>;
    std::conditional_t<hasKind, Kind, const Smp::Publication::IType*> GetType() const noexcept {
        if constexpr (hasKind) {
            return Number<Kind>(0);
        } else {
            return As<Smp::Publication::IType>(0);
        }
    }
    // NOLINTEND(modernize-use-override)

private:
    Text Name(size_t index) const { return own.names[index].c_str(); }
    template <typename T> T Number(size_t index) const {
        return static_cast<T>(own.numbers[index]);
    }
    template <typename T> const T* As(size_t index) const {
        return dynamic_cast<const T*>(own.objects[index]);
    }

    std::string ownName;
    std::string ownDescription;
    std::string ownMessage;
    const Smp::IObject* ownSender;
    Details own;
};

} // namespace wasmp
