#pragma once

#include "Smp/IEntryPoint.h"
#include "Smp/IService.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Services/EventId.h"
#include "Smp/Services/InvalidCycleTime.h"
#include "Smp/Services/InvalidEventId.h"
#include "Smp/Services/InvalidEventTime.h"

namespace Smp {
namespace Services {

/// Timed events. Each runs once, then `repeat` more times, or for ever if that is negative. Adding
/// one throws InvalidEventTime or InvalidCycleTime, and changing one InvalidEventId.
class IScheduler : public virtual IService {
public:
    static constexpr Char8 SMP_Scheduler[] = "Scheduler";

    ~IScheduler() noexcept override = default;

    /// An event that runs before every timed one.
    virtual EventId AddImmediateEvent(const IEntryPoint* entryPoint) = 0;
    /// An event that is due this long from now.
    virtual EventId AddSimulationTimeEvent(const IEntryPoint* entryPoint, Duration simulationTime,
                                           Duration cycleTime = 0, Int64 repeat = 0) = 0;
    /// An event that is due at a mission time.
    virtual EventId AddMissionTimeEvent(const IEntryPoint* entryPoint, Duration missionTime,
                                        Duration cycleTime = 0, Int64 repeat = 0) = 0;
    /// An event that is due at a simulated date.
    virtual EventId AddEpochTimeEvent(const IEntryPoint* entryPoint, DateTime epochTime,
                                      Duration cycleTime = 0, Int64 repeat = 0) = 0;
    /// An event that is due at a real date. Breakpoints leave it out.
    virtual EventId AddZuluTimeEvent(const IEntryPoint* entryPoint, DateTime zuluTime,
                                     Duration cycleTime = 0, Int64 repeat = 0) = 0;
    /// Makes it due this long from now.
    virtual void SetEventSimulationTime(EventId event, Duration simulationTime) = 0;
    /// Moves a mission-time event. A past time removes it.
    virtual void SetEventMissionTime(EventId event, Duration missionTime) = 0;
    /// Moves an epoch-time event. A past time removes it.
    virtual void SetEventEpochTime(EventId event, DateTime epochTime) = 0;
    /// Moves a Zulu event. A past time removes it.
    virtual void SetEventZuluTime(EventId event, DateTime zuluTime) = 0;
    /// Sets the time between its executions.
    virtual void SetEventCycleTime(EventId event, Duration cycleTime) = 0;
    /// Sets how many executions follow the next one.
    virtual void SetEventRepeat(EventId event, Int64 repeat) = 0;
    /// One that is running finishes.
    virtual void RemoveEvent(EventId event) = 0;
    /// The event that is running, or -1.
    virtual EventId GetCurrentEventId() const = 0;
    /// The simulation time of the next event, or the greatest time if there is none.
    virtual Duration GetNextScheduledEventTime() const = 0;
};

} // namespace Services
} // namespace Smp
