#pragma once

#include "Smp/IService.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Services/InvalidSimulationTime.h"

namespace Smp {
namespace Services {

/// The four clocks.
class ITimeKeeper : public virtual IService {
public:
    static constexpr Char8 SMP_TimeKeeper[] = "TimeKeeper";

    ~ITimeKeeper() noexcept override = default;

    /// The time since the simulation began.
    virtual Duration GetSimulationTime() const = 0;
    /// The simulated date.
    virtual DateTime GetEpochTime() const = 0;
    /// The epoch time at which mission time is zero.
    virtual DateTime GetMissionStartTime() const = 0;
    /// Epoch time less the mission's start.
    virtual Duration GetMissionTime() const = 0;
    /// The real date.
    virtual DateTime GetZuluTime() const = 0;
    /// Acts only during `SMP_PreSimTimeChange`. Throws InvalidSimulationTime.
    virtual void SetSimulationTime(Duration simulationTime) = 0;
    /// Sets the simulated date.
    virtual void SetEpochTime(DateTime epochTime) = 0;
    /// Moves the mission's start.
    virtual void SetMissionStartTime(DateTime missionStart) = 0;
    /// Moves the mission's start so that this is the mission time.
    virtual void SetMissionTime(Duration missionTime) = 0;
};

} // namespace Services
} // namespace Smp
