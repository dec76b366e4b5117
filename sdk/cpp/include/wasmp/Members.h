// Entry points, events and failures. Each lists itself with the component that it is given.
#pragma once

#include "wasmp/Component.h"

#include <functional>
#include <memory>
#include <utility>

namespace wasmp {

/// What a catalogue says of a member and its interface cannot. Set it in the model's constructor.
struct Declaration {
    Smp::ViewKind declaredView = Smp::ViewKind::VK_All;
    /// An event's argument, or what a container or a reference takes. All zeros says nothing.
    Smp::Uuid declaredType;
};

/// A member with the interface `I`.
template <typename I> class Member : public Object, public virtual I, public Declaration {
public:
    Member(Smp::String8 name, Smp::String8 description, Component* parent)
        : Object(name, description, parent) {
        parent->AddMember<I>(this);
    }
};

/// Runs a function.
class EntryPoint final : public Member<Smp::IEntryPoint> {
public:
    EntryPoint(Smp::String8 name, Smp::String8 description, Component* parent,
               std::function<void()> function)
        : Member(name, description, parent), run(std::move(function)) {}

    void Execute() const override { run(); }

private:
    std::function<void()> run;
};

/// Passes events to a function of the sender and, unless `T` is `void`, the argument.
template <typename T = void> class EventSink final : public Member<Smp::IEventSink> {
public:
    template <typename Function>
    EventSink(Smp::String8 name, Smp::String8 description, Component* parent, Function function,
              Smp::PrimitiveTypeKind kind = KindOf<T>())
        : Member(name, description, parent), argumentKind(kind),
          run([function](Smp::IObject* sender, [[maybe_unused]] const Smp::AnySimple& argument) {
              if constexpr (std::is_void_v<T>) {
                  function(sender);
              } else {
                  function(sender, FromAny<T>(argument));
              }
          }) {}

    Smp::PrimitiveTypeKind GetEventArgType() const override { return argumentKind; }
    void Notify(Smp::IObject* sender, Smp::AnySimple arg) override { run(sender, arg); }

private:
    Smp::PrimitiveTypeKind argumentKind;
    std::function<void(Smp::IObject*, const Smp::AnySimple&)> run;
};

/// Emits events with an argument of type `T`, or with none.
template <typename T = void> class EventSource final : public Member<Smp::IEventSource> {
    using Sinks = std::vector<Smp::IEventSink*>;

public:
    EventSource(Smp::String8 name, Smp::String8 description, Component* parent,
                Smp::PrimitiveTypeKind kind = KindOf<T>())
        : Member(name, description, parent), sender(parent), argumentKind(kind) {}

    /// Notifies the sinks in order, until one throws. Changes meanwhile count from the next time.
    template <typename... Argument> void Emit(Argument... argument) const {
        static_assert(sizeof...(Argument) == (std::is_void_v<T> ? 0 : 1),
                      "give the event's argument, if it has one");
        if (sinks) {
            NotifyAll<Argument...>(argument...);
        }
    }

    void Subscribe(Smp::IEventSink* eventSink) override {
        const Details both{{}, {}, {this, eventSink}};
        if (eventSink == nullptr || eventSink->GetEventArgType() != argumentKind) {
            throw Exception<Smp::InvalidEventSink>(this, "the sink takes another argument", both);
        }
        auto next = Copy();
        if (std::find(next.begin(), next.end(), eventSink) != next.end()) {
            throw Exception<Smp::EventSinkAlreadySubscribed>(this, "the sink is subscribed already",
                                                             both);
        }
        next.push_back(eventSink);
        sinks = std::make_shared<const Sinks>(std::move(next));
    }

    void Unsubscribe(Smp::IEventSink* eventSink) override {
        auto next = Copy();
        const auto found = std::find(next.begin(), next.end(), eventSink);
        if (found == next.end()) {
            throw Exception<Smp::EventSinkNotSubscribed>(this, "the sink is not subscribed",
                                                         {{}, {}, {this, eventSink}});
        }
        next.erase(found);
        sinks = next.empty() ? nullptr : std::make_shared<const Sinks>(std::move(next));
    }

private:
    /// Apart from `Emit`, so that a source with no sinks costs only a test.
    template <typename... Argument> [[gnu::noinline]] void NotifyAll(Argument... argument) const {
        const auto held = sinks;
        for (auto* sink : *held) {
            sink->Notify(sender, Smp::AnySimple(ToAny<T>(argument, argumentKind)...));
        }
    }

    Sinks Copy() const { return sinks ? *sinks : Sinks(); }

    Smp::IObject* sender;
    Smp::PrimitiveTypeKind argumentKind;
    /// Null if there are none.
    std::shared_ptr<const Sinks> sinks;
};

/// A fault that an operator or a scenario can inject.
class Failure final : public Member<Smp::IFailure> {
public:
    using Member::Member;

    void Fail() override { isFailed = true; }
    void Unfail() override { isFailed = false; }
    Smp::Bool IsFailed() const override { return isFailed; }
    void Store(Smp::IStorageWriter* writer) override { writer->Store(&isFailed, sizeof isFailed); }
    void Restore(Smp::IStorageReader* reader) override {
        reader->Restore(&isFailed, sizeof isFailed);
    }

private:
    bool isFailed = false;
};

} // namespace wasmp
