// What the exports share.
#pragma once

#include "Smp/IEntryPoint.h"
#include "instance.h"

namespace wasmp::bridge {

/// Runs an export's work, and says whether it succeeded. No exception may leave the package.
template <typename Work> bool Guard(wit_types_exception_t* thrown, Work work) {
    try {
        work();
        return true;
    } catch (...) {
        *thrown = CaughtException();
        return false;
    }
}

/// Likewise, inside a component.
template <typename Work> bool GuardIn(ComponentId id, wit_types_exception_t* thrown, Work work) {
    return Guard(thrown, [&] {
        auto& instance = Living(id);
        instance.Enter([&] { work(instance); });
    });
}

/// Runs an export that may only move values, and has nobody to give an exception to.
template <typename Work> void MoveValues(Work work) {
    const Scoped moving(isMovingValues, true);
    try {
        work();
    } catch (const std::exception& exception) {
        Panic(std::string("a field threw while the simulator was reading or writing it: ") +
              exception.what());
    }
}

[[gnu::always_inline]] inline void Execute(MemberId entryPoint) {
    auto& instance = Living(entryPoint.component);
    instance.Enter(
        [&] { instance.PortAt<PortOf<Smp::IEntryPoint>>(entryPoint.index).member->Execute(); });
}

/// A copy of bytes, for an export to return.
wit_list_u8_t GiveBytes(std::string_view bytes);

} // namespace wasmp::bridge
