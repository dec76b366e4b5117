// The standard's six services.
#include "instance.h"
#include "remote.h"

#include <limits>

namespace wasmp::bridge {
namespace {

namespace services = Smp::Services;
using services::EventId;
using Smp::DateTime;
using Smp::Duration;
using Smp::Int64;
using AnyEntryPoint = const Smp::IEntryPoint*;

template <typename I> class Standard : public Component, public virtual I {
public:
    explicit Standard(Smp::String8 name) : Component(name, "", &Simulator()) {}

    Smp::ComponentStateKind GetState() const override {
        return Smp::ComponentStateKind::CSK_Connected;
    }
};

class Logger final : public Standard<services::ILogger> {
public:
    Logger() : Standard(SMP_Logger) {}

    services::LogMessageKind QueryLogMessageKind(Smp::String8 name) override {
        return static_cast<services::LogMessageKind>(
            Ask<wit_logger_log_kind_t>(wit_logger_query_log_kind, Lend(Utf8(name))));
    }

    void Log(const Smp::IObject* sender, Smp::String8 message,
             services::LogMessageKind kind) override {
        while (sender != nullptr && Recorded(sender) == nullptr) {
            sender = sender->GetParent();
        }
        auto id = AsObject(current != nullptr ? current->id : simulatorId);
        if (const auto* own = Recorded(sender);
            own != nullptr && InstanceAt(own->val.component) != nullptr) {
            id = *own;
        }
        const auto write = [id, kind, text = Utf8(message)] {
            auto from = id;
            auto lent = Lend(text);
            Cut();
            wit_logger_log(&from, static_cast<wit_logger_log_kind_t>(kind), &lent);
        };
        isMovingValues ? Later(write) : write();
    }
};

class TimeKeeper final : public Standard<services::ITimeKeeper> {
public:
    TimeKeeper() : Standard(SMP_TimeKeeper) {}

    Duration GetSimulationTime() const override {
        return batch.now >= 0 ? batch.now : wit_time_keeper_simulation_time();
    }
    DateTime GetEpochTime() const override {
        CatchUp();
        return wit_time_keeper_epoch_time();
    }
    Duration GetMissionTime() const override {
        CatchUp();
        return wit_time_keeper_mission_time();
    }
    DateTime GetMissionStartTime() const override { return wit_time_keeper_mission_start(); }
    DateTime GetZuluTime() const override { return wit_time_keeper_zulu_time(); }

    void SetSimulationTime(Duration time) override {
        Duration next = std::numeric_limits<Duration>::max();
        Cut();
        wit_scheduler_next_event_time(&next);
        TellAbout({.numbers = {GetSimulationTime(), time, next}},
                  wit_time_keeper_set_simulation_time, time);
        batch.now = -1;
    }
    void SetEpochTime(DateTime time) override { Tell(wit_time_keeper_set_epoch_time, time); }
    void SetMissionStartTime(DateTime time) override {
        Tell(wit_time_keeper_set_mission_start, time);
    }
    void SetMissionTime(Duration time) override { Tell(wit_time_keeper_set_mission_time, time); }
};

class Scheduler final : public Standard<services::IScheduler> {
public:
    Scheduler() : Standard(SMP_Scheduler) {}

    EventId AddImmediateEvent(AnyEntryPoint entryPoint) override {
        return Ask<EventId>(wit_scheduler_add_immediate_event, EntryPointOf(entryPoint));
    }
    EventId AddSimulationTimeEvent(AnyEntryPoint entryPoint, Duration time, Duration cycle,
                                   Int64 repeat) override {
        if (cycle == 0 && repeat == 0) {
            const auto member = EntryPointOf(entryPoint);
            Cut();
            if (const auto id =
                    wit_batches_post(std::uint64_t{member.component} << 32U | member.index, time);
                id >= 0) {
                return id;
            }
        }
        return Add(entryPoint, WIT_SCHEDULER_WHEN_AFTER, time, cycle, repeat);
    }
    EventId AddMissionTimeEvent(AnyEntryPoint entryPoint, Duration time, Duration cycle,
                                Int64 repeat) override {
        return Add(entryPoint, WIT_SCHEDULER_WHEN_MISSION, time, cycle, repeat);
    }
    EventId AddEpochTimeEvent(AnyEntryPoint entryPoint, DateTime time, Duration cycle,
                              Int64 repeat) override {
        return Add(entryPoint, WIT_SCHEDULER_WHEN_EPOCH, time, cycle, repeat);
    }
    EventId AddZuluTimeEvent(AnyEntryPoint entryPoint, DateTime time, Duration cycle,
                             Int64 repeat) override {
        return Add(entryPoint, WIT_SCHEDULER_WHEN_ZULU, time, cycle, repeat);
    }

    void SetEventSimulationTime(EventId event, Duration time) override {
        Move(event, WIT_SCHEDULER_WHEN_AFTER, time);
    }
    void SetEventMissionTime(EventId event, Duration time) override {
        Move(event, WIT_SCHEDULER_WHEN_MISSION, time);
    }
    void SetEventEpochTime(EventId event, DateTime time) override {
        Move(event, WIT_SCHEDULER_WHEN_EPOCH, time);
    }
    void SetEventZuluTime(EventId event, DateTime time) override {
        Move(event, WIT_SCHEDULER_WHEN_ZULU, time);
    }
    void SetEventCycleTime(EventId event, Duration cycle) override {
        TellAbout({.numbers = {event}}, wit_scheduler_set_event_cycle_time, event, cycle);
    }
    void SetEventRepeat(EventId event, Int64 repeat) override {
        TellAbout({.numbers = {event}}, wit_scheduler_set_event_repeat, event, repeat);
    }
    void RemoveEvent(EventId event) override {
        TellAbout({.numbers = {event}}, wit_scheduler_remove_event, event);
    }

    EventId GetCurrentEventId() const override {
        Cut();
        EventId event = 0;
        return wit_scheduler_current_event(&event) ? event : -1;
    }
    Duration GetNextScheduledEventTime() const override {
        Cut();
        Duration time = 0;
        return wit_scheduler_next_event_time(&time) ? time : std::numeric_limits<Duration>::max();
    }

private:
    static EventId Add(AnyEntryPoint entryPoint, std::uint8_t clock, Int64 time, Duration cycle,
                       Int64 repeat) {
        return Ask<EventId>(wit_scheduler_add_event, EntryPointOf(entryPoint),
                            wit_scheduler_when_t{clock, {time}}, cycle, repeat);
    }
    static void Move(EventId event, std::uint8_t clock, Int64 time) {
        TellAbout({.numbers = {event}}, wit_scheduler_set_event_time, event,
                  wit_scheduler_when_t{clock, {time}});
    }
};

class EventManager final : public Standard<services::IEventManager> {
public:
    EventManager() : Standard(SMP_EventManager) {}

    EventId QueryEventId(Smp::String8 name) override {
        return Ask<EventId>(wit_event_manager_query_event_id, Lend(Utf8(name)));
    }
    void Subscribe(EventId event, AnyEntryPoint entryPoint) override {
        TellAbout({{}, {event}, {entryPoint}}, wit_event_manager_subscribe, event,
                  EntryPointOf(entryPoint));
    }
    void Unsubscribe(EventId event, AnyEntryPoint entryPoint) override {
        TellAbout({{}, {event}, {entryPoint}}, wit_event_manager_unsubscribe, event,
                  EntryPointOf(entryPoint));
    }
    void Emit(EventId event, bool synchronous) override {
        TellAbout({.numbers = {event}}, wit_event_manager_emit, event, synchronous);
    }
};

class Resolver final : public Standard<services::IResolver> {
public:
    Resolver() : Standard(SMP_Resolver) {}

    Smp::IObject* ResolveAbsolute(Smp::String8 path) override { return Resolve(path); }
    Smp::IObject* ResolveRelative(Smp::String8 path, const Smp::IComponent* sender) override {
        return sender != nullptr ? Resolve(path, sender) : nullptr;
    }
};

class LinkRegistry final : public Standard<services::ILinkRegistry> {
public:
    LinkRegistry() : Standard(SMP_LinkRegistry) {}

    void AddLink(Smp::IComponent* source, const Smp::IComponent* target) override {
        Tell(wit_link_registry_add_link, ComponentOf(source), ComponentOf(target));
    }
    Smp::UInt32 GetLinkCount(const Smp::IComponent* source,
                             const Smp::IComponent* target) const override {
        return Ask<Smp::UInt32>(wit_link_registry_link_count, ComponentOf(source),
                                ComponentOf(target));
    }
    bool RemoveLink(Smp::IComponent* source, const Smp::IComponent* target) override {
        return Ask<bool>(wit_link_registry_remove_link, ComponentOf(source), ComponentOf(target));
    }
    const Smp::ComponentCollection* GetLinkSources(const Smp::IComponent* target) const override {
        return Refill(sources, Owned(Ask<wit_link_registry_list_component_t>(
                                   wit_link_registry_link_sources, ComponentOf(target))));
    }
    bool CanRemove(const Smp::IComponent* target) override {
        return Ask<bool>(wit_link_registry_can_remove, ComponentOf(target));
    }
    void RemoveLinks(const Smp::IComponent* target) override {
        Tell(wit_link_registry_remove_links, ComponentOf(target));
        UpdateReferences();
    }

private:
    mutable Collection<Smp::IComponent> sources{this};
};

} // namespace

Smp::IService* StandardService(std::string_view name) {
    static std::tuple<Logger, TimeKeeper, Scheduler, EventManager, Resolver, LinkRegistry> all;
    Smp::IService* found = nullptr;
    std::apply(
        [&](auto&... service) { ((found = service.GetName() == name ? &service : found), ...); },
        all);
    return found;
}

} // namespace wasmp::bridge
