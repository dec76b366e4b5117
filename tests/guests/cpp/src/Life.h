// The services, children that a model makes itself, and the platform.
#pragma once

#include "Calls.h"

#include <dlfcn.h>
#include <future>
#include <mutex>
#include <thread>

namespace Probes {

/// An entry point that no component lists.
struct Private final : wasmp::Object, virtual IEntryPoint {
    Private(String8 name, IObject* parent, std::function<void()> function)
        : Object(name, "", parent), run(std::move(function)) {}

    void Execute() const override { run(); }

    std::function<void()> run;
};

/// A class with no factory.
struct Part final : Probe {
    using Probe::Probe;

    void Publish(IPublication* receiver) override {
        Probe::Publish(receiver);
        receiver->PublishField("mass", "", &mass);
    }

    double mass = 2;
};

class Life final : public Probe {
public:
    Life(String8 name, String8 description, IComposite* parent) : Probe(name, description, parent) {
        parts.AddComponent(new Part("part", "", this));
    }

    void Publish(IPublication* receiver) override {
        Probe::Publish(receiver);
        receiver->PublishField("ticks", "", &ticks);
        PublishProperty("children", "", [this] { return parts.GetCount(); });
    }

    void Connect(ISimulator* simulator) override {
        Probe::Connect(simulator);
        simulator->GetScheduler()->AddSimulationTimeEvent(&tick, second, second, -1);
    }

private:
    Int32 ticks = 0;
    Private tick{"tick", this, [this] { ++ticks; }};
    Private note{
        "note", nullptr, [this] {
            Say("noted at " +
                std::to_string(GetSimulator()->GetTimeKeeper()->GetSimulationTime() / second));
        }};
    wasmp::Container<> parts{"parts", "", this};
    wasmp::EventSource<Int64> out{"out", "", this};
    wasmp::EventSink<Int64> in{"in", "", this, [this](IObject* sender, Int64 value) {
                                   Say(sender->GetName() + " sends "s + std::to_string(value));
                               }};

    bool scheduled = Check("schedule", [this] {
        auto* scheduler = GetSimulator()->GetScheduler();
        auto* clocks = GetSimulator()->GetTimeKeeper();
        clocks->SetEpochTime(100 * second);
        clocks->SetMissionTime(10 * second);
        Expect(clocks->GetMissionStartTime() == 90 * second &&
               scheduler->GetCurrentEventId() == -1);
        scheduler->AddImmediateEvent(&note);
        scheduler->AddMissionTimeEvent(&note, 12 * second, second, 1);
        scheduler->SetEventEpochTime(scheduler->AddEpochTimeEvent(&note, 200 * second),
                                     105 * second);
        const auto removed = scheduler->AddSimulationTimeEvent(&note, second);
        scheduler->RemoveEvent(removed);
        Throws<Services::InvalidEventId>(
            [&] { scheduler->RemoveEvent(removed); },
            [&](auto& it) { return it.GetInvalidEventId() == removed; });
        Throws<Services::InvalidEventTime>([&] { scheduler->AddSimulationTimeEvent(&note, -2); });
        Throws<Services::InvalidCycleTime>(
            [&] { scheduler->AddSimulationTimeEvent(&note, 0, 0, 1); });
    });

    bool global = Check("useServices", [this] {
        auto* simulator = GetSimulator();
        auto* events = simulator->GetEventManager();
        Expect(events->QueryEventId(events->SMP_EnterStandby) == events->SMP_EnterStandbyId);
        const auto event = events->QueryEventId("Dawn");
        events->Subscribe(event, &note);
        Throws<Services::EntryPointAlreadySubscribed>(
            [&] { events->Subscribe(event, &note); },
            [&](auto& it) { return it.GetEntryPoint() == &note; });
        events->Emit(event);
        Expect(Find<Services::ILogger>("/Logger") == simulator->GetLogger() &&
               simulator->GetService("Nothing") == nullptr);
        Expect(Find<ISimulator>("/") == simulator && GetParent() == simulator);
        Expect(simulator->GetResolver()->ResolveRelative("part", this) == parts.at(0));
        Expect(simulator->GetResolver()->ResolveAbsolute("/Nothing") == nullptr);
        Expect(simulator->GetContainer("Models")->GetComponent("Model") == this);
        Expect(simulator->GetFactories()->at("Peer")->GetTypeName() == "Near::Peer"sv);
        simulator->GetLinkRegistry()->AddLink(this, Find<IComponent>("/Peer"));
        Expect(
            simulator->GetLinkRegistry()->GetLinkSources(Find<IComponent>("/Peer"))->at("Model") ==
            this);
        Throws<InvalidSimulatorState>(
            [&] { simulator->Hold(true); },
            [](auto& it) { return it.GetInvalidState() == SimulatorStateKind::SSK_Standby; });
        Throws<LibraryNotFound>([&] { simulator->LoadLibrary("other"); });
    });

    bool linked = Check("subscribe", [this] {
        out.Subscribe(Find<IEventSink>("/Peer.relay"));
        Find<IEventSource>("/Peer.relayed")->Subscribe(&in);
        Throws<EventSinkAlreadySubscribed>(
            [&] { Find<IEventSource>("/Peer.relayed")->Subscribe(&in); });
        out.Emit(4);
    });

    bool grown = Check("grow", [this] {
        parts.AddComponent(GetSimulator()->CreateInstance(Id(0x910), "near", "", this));
        parts.AddComponent(GetSimulator()->CreateInstance(Id(0x101), "far", "", this));
        GetSimulator()->Reconnect(this);
        Expect(parts.GetComponent("near")->GetState() == ComponentStateKind::CSK_Connected);
        Expect(dynamic_cast<Bus*>(parts.GetComponent("far"))->GetState() ==
               ComponentStateKind::CSK_Connected);
    });

    bool shrunk = Check("shrink", [this] {
        parts.DeleteComponent(parts.GetComponent("near"));
        parts.DeleteComponent(parts.GetComponent("far"));
    });

    bool waiting = Check("wait", [] {
        std::promise<int> never;
        never.get_future().wait();
    });

    bool deep = Check("overflow", [this] {
        std::array<char, 2 << 20> large{};
        GetSimulator()->GetLogger()->Log(this, large.data());
    });

    bool platform = Check("usePlatform", [] {
        std::mutex mutex;
        const std::scoped_lock lock(mutex);
        Expect(!mutex.try_lock());
        Throws<std::system_error>([&] { mutex.lock(); });
        Throws<std::system_error>([] { std::thread([] {}).join(); });
        Expect(dlopen("other", RTLD_NOW) == nullptr && dlerror() != nullptr);
        // The library itself throws this one.
        Throws<std::invalid_argument>([] { return std::stoi("x"); });
    });
};

} // namespace Probes
