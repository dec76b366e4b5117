// The members of this package's components, as the exports reach them.
#pragma once

#include "Smp/IEventSource.h"
#include "Smp/IReference.h"
#include "cells.h"
#include "handles.h"

#include <map>
#include <memory>

namespace wasmp::bridge {

using Route = exports_wit_routing_route_t;

/// The simulator has checked a member's kind before it names it, so each export knows the class.
class Port {
public:
    virtual ~Port() = default;

    /// It may call no import.
    virtual void SetRoute(const Route&) {}

    MemberId id{};
    /// What models see.
    Smp::IObject* object = nullptr;
    /// That object, if the bridge has made it.
    std::unique_ptr<Smp::IObject> owned;
    Known known;
};

/// An entry point, a sink, an operation or a property.
template <typename T> struct PortOf final : Port {
    explicit PortOf(T* its) : member(its) {}

    T* member;
};

/// A field or a failure.
class FieldPort final : public Port {
public:
    FieldPort(const Type& itsType, std::unique_ptr<Cells> itsCells);

    void SetRoute(const Route& route) override;

    Leaves Read(std::uint32_t first, std::uint32_t count) const;
    /// Sends leaves along the field's links.
    void Send(std::uint32_t first, std::uint32_t count) const {
        if (isRoutedOutside) {
            SendOutside(first, count);
        }
        for (const auto& route : routes) {
            Follow(route, first, count);
        }
    }
    /// Has a field that a model implements, from leaf `first` on, push its outputs to `Send`.
    void Watch(Smp::IField& field, const Type& itsType, std::uint32_t first);
    /// Stops using the model's memory.
    void Detach();

    /// The packed form, which `wit/fast-path.wit` describes.
    void Pack(std::uint32_t first, std::uint32_t count, std::string& bytes) const;
    void Unpack(std::string_view& bytes);

    const Type& type;
    std::unique_ptr<Cells> cells;

private:
    using FieldRoute = exports_wit_routing_field_route_t;

    void SendOutside(std::uint32_t first, std::uint32_t count) const;
    void Follow(const FieldRoute& route, std::uint32_t first, std::uint32_t count) const;
    void CopyLeaves(std::uint32_t first, std::uint32_t count, const FieldPort& target,
                    std::uint32_t to) const;

    std::byte* plain;
    size_t leafSize;
    bool isRoutedOutside = false;
    std::vector<FieldRoute> routes;
    std::vector<std::unique_ptr<Smp::IField>> relays;
};

/// The one sink that stands for all of a source's links in the simulator.
class SourcePort final : public Port, public Smp::IEventSink {
public:
    /// Subscribes for a moment, which is the only way to learn the kind of the source's argument.
    explicit SourcePort(Smp::IEventSource& its);

    void SetRoute(const Route& route) override;

    Smp::String8 GetName() const override { return "links"; }
    Smp::String8 GetDescription() const override { return "The links that the simulator knows."; }
    Smp::IObject* GetParent() const override { return &Simulator(); }
    Kind GetEventArgType() const override { return kind; }
    void Notify(Smp::IObject* from, Smp::AnySimple argument) override;

    /// Who has emitted the event that is on its way through the simulator.
    Smp::IObject* sender = nullptr;

private:
    Smp::IEventSource& source;
    Kind kind = Kind::PTK_None;
    /// From the first link on. To unsubscribe could upset an emit that is under way.
    bool isSubscribed = false;
    bool isRoutedOutside = false;
    /// Shared, as changes during an emit count from the next one.
    std::shared_ptr<const std::vector<MemberId>> sinks;
};

/// Keeps a model's reference in step with the simulator's.
class ReferencePort final : public Port {
public:
    explicit ReferencePort(Smp::IReference& its) : reference(its) {}

    void SetRoute(const Route& route) override;

    void Update();
    /// Takes out a component that is about to be destroyed, or forgets one that has been.
    void Release(ComponentId target, bool isAlive);

    /// The simulator reports only the first of several changes until it gives a direct route.
    bool mustAsk = false;

private:
    Smp::IReference& reference;
    std::vector<ComponentId> wanted;
    /// Null for one that the reference has refused.
    std::map<ComponentId, Smp::IComponent*> held;
};

/// Keeps a model's container and the simulator's in step, whichever has changed.
class ContainerPort final : public Port {
public:
    explicit ContainerPort(Smp::IContainer& its) : container(its) {}

    bool HasChanged() const { return std::cmp_not_equal(container.GetCount(), children.size()); }
    void Update();

    Smp::IContainer& container;
    /// With `simulatorId` for one that only the model still has.
    std::map<Smp::IComponent*, ComponentId> children;

private:
    bool isUpdating = false;
};

} // namespace wasmp::bridge
