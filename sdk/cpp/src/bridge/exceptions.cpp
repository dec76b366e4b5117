// Exceptions on their way into and out of the package.
#include "Smp/IDynamicInvocation.h"
#include "Smp/ISimpleArrayField.h"
#include "handles.h"
#include "host.h"
#include "wasmp/Proxy.h"

#include <map>

namespace wasmp::bridge {
namespace {

/// What an exception from outside knows of its sender.
struct Origin {
    std::string path;
};

/// An exception from outside. Its sender is looked up only when somebody asks.
template <typename E> class Arrival final : public Exception<E>, public Origin {
public:
    Arrival(const wit_types_exception_t& exception, const Details& details)
        : Exception<E>(Lift(exception.name), Lift(exception.description), nullptr,
                       Lift(exception.message), details),
          Origin{Lift(exception.sender)} {}

    const Smp::IObject* GetSender() const noexcept override {
        try {
            return Resolve(path.c_str());
        } catch (...) {
            // A restricted package may not look outside itself.
            return nullptr;
        }
    }
};

template <typename E> void Raise(const wit_types_exception_t& exception, const Details& details) {
    throw Arrival<E>(exception, details);
}

struct Class {
    const std::type_info& type;
    void (*raise)(const wit_types_exception_t&, const Details&);
};

template <typename... E>
constexpr std::array<Class, sizeof...(E)> classesOf{Class{typeid(E), Raise<E>}...};

constexpr auto standardClasses = classesOf<
    Smp::CannotDelete, Smp::CannotRemove, Smp::CannotRestore, Smp::CannotStore, Smp::ContainerFull,
    Smp::DuplicateName, Smp::DuplicateUuid, Smp::EventSinkAlreadySubscribed,
    Smp::EventSinkNotSubscribed, Smp::FieldAlreadyConnected, Smp::InvalidAnyType,
    Smp::InvalidArrayIndex, Smp::InvalidArraySize, Smp::InvalidArrayValue,
    Smp::InvalidComponentState, Smp::InvalidEventSink, Smp::InvalidFieldName, Smp::InvalidFieldType,
    Smp::InvalidFieldValue, Smp::InvalidLibrary, Smp::InvalidObjectName, Smp::InvalidObjectType,
    Smp::InvalidOperationName, Smp::InvalidParameterCount, Smp::InvalidParameterIndex,
    Smp::InvalidParameterType, Smp::InvalidParameterValue, Smp::InvalidReturnValue,
    Smp::InvalidSimulatorState, Smp::InvalidTarget, Smp::LibraryNotFound, Smp::NotContained,
    Smp::NotReferenced, Smp::ReferenceFull, Smp::VoidOperation, Smp::Publication::DuplicateLiteral,
    Smp::Publication::InvalidPrimitiveType, Smp::Publication::TypeAlreadyRegistered,
    Smp::Publication::TypeNotRegistered, Smp::Services::EntryPointAlreadySubscribed,
    Smp::Services::EntryPointNotSubscribed, Smp::Services::InvalidCycleTime,
    Smp::Services::InvalidEventId, Smp::Services::InvalidEventName, Smp::Services::InvalidEventTime,
    Smp::Services::InvalidSimulationTime>;

std::map<std::string, void (*)(const Smp::Exception&)> modelClasses;

} // namespace

void Rethrow(const wit_types_exception_t& exception, const Details& details) {
    const Owned owned(exception);
    const auto name = Lift(exception.name);
    for (const auto& [type, raise] : standardClasses) {
        if (ClassName(type) == name) {
            raise(exception, details);
        }
    }
    if (const auto found = modelClasses.find(name); found != modelClasses.end()) {
        found->second(Arrival<Smp::Exception>(exception, details));
    }
    throw Arrival<Smp::Exception>(exception, details);
}

void Throw(Smp::String8 name, std::string message) {
    throw Exception<>(name, "", nullptr, std::move(message));
}

wit_types_exception_t CaughtException() {
    try {
        throw;
    } catch (const Smp::Exception& exception) {
        const auto* origin = dynamic_cast<const Origin*>(&exception);
        const auto sender = origin != nullptr ? origin->path : KnownPath(exception.GetSender());
        return {Give(exception.GetName()), Give(exception.GetMessage()),
                Give(exception.GetDescription()), Give(sender.c_str())};
    } catch (const std::exception& exception) {
        return {Give("Exception"), Give(exception.what()), {}, {}};
    } catch (...) {
        return {Give("Exception"),
                Give("a model threw something that is not a std::exception"),
                {},
                {}};
    }
}

} // namespace wasmp::bridge

void wasmp::RegisterException(Smp::String8 name, void (*rethrow)(const Smp::Exception&)) {
    bridge::modelClasses[name] = rethrow;
}
