// The exports of `wit/fast-path.wit`: events in batches, without a model being able to tell.
#include "exports.h"

#include <cstring>

namespace wasmp::bridge {
namespace {

MemberId Unpacked(std::uint64_t entryPoint) {
    return {static_cast<ComponentId>(entryPoint >> 32U), static_cast<std::uint32_t>(entryPoint)};
}

[[gnu::noinline]] void RaiseCaught(MemberId sender) {
    Owned thrown(CaughtException());
    Cut();
    wit_simulator_raise(&sender, &thrown);
}

[[gnu::always_inline]] inline void RunEvent(std::uint64_t entryPoint) {
    try {
        Execute(Unpacked(entryPoint));
    } catch (...) {
        RaiseCaught(Unpacked(entryPoint));
    }
}

/// An event that has been looked up. Whatever could delete its model also ends the batch.
struct Event {
    Instance* instance;
    const Smp::IEntryPoint* entryPoint;
    std::uint64_t packed;
};

/// In a loop of its own, the cache misses of all lookups overlap.
std::vector<Event> EventsOfBatch() {
    wit_batches_list_entry_point_t listed;
    wit_batches_entry_points(&listed);
    const Owned owned(listed);
    std::vector<Event> events(owned.len);
    std::ranges::transform(Items(owned), events.begin(), [](std::uint64_t packed) {
        const auto [component, index] = Unpacked(packed);
        auto* instance = instances[component].get();
        return Event{instance, instance->PortAt<PortOf<Smp::IEntryPoint>>(index).member, packed};
    });
    return events;
}

void RunRounds(Smp::Duration time, std::uint32_t count) {
    const auto events = EventsOfBatch();
    const auto period = count > events.size() ? wit_batches_period() : 0;
    for (std::uint32_t index = 0;; batch.isAhead = true) {
        for (const auto& event : events) {
            batch.cursor = index++;
            try {
                event.instance->Enter([&] { event.entryPoint->Execute(); });
            } catch (...) {
                RaiseCaught(Unpacked(event.packed));
            }
            if (!batch.isOpen) {
                return;
            }
        }
        if (index >= count) {
            return;
        }
        batch.now = time += period;
    }
}

} // namespace

extern "C" {

void exports_wit_routing_set_route(MemberId* member, Route* route) {
    const Owned owned(*route);
    if (const auto* instance = InstanceAt(member->component)) {
        MoveValues([&] { instance->ports[member->index]->SetRoute(owned); });
    }
}

void exports_wit_dispatch_run() {
    wit_batches_batch_t next;
    for (wit_batches_next(&next); next.head != 0; wit_batches_next(&next)) {
        batch.now = next.time;
        batch.cursor = 0;
        if (next.head >> 32U != 0) {
            RunEvent(next.head);
            continue;
        }
        batch.isOpen = true;
        RunRounds(next.time, static_cast<std::uint32_t>(next.head));
        batch.isOpen = batch.isAhead = false;
    }
    batch.now = -1;
}

void exports_wit_dispatch_run_one(Smp::Duration time, std::uint64_t entryPoint) {
    batch.now = time;
    RunEvent(entryPoint);
    batch.now = -1;
}

bool exports_wit_dispatch_execute_all(Smp::Duration /*time*/,
                                      exports_wit_dispatch_list_entry_point_t* entryPoints,
                                      exports_wit_dispatch_tuple2_u32_exception_t* thrown) {
    // The time is not kept: these may be the subscribers of `SMP_PreSimTimeChange`, which move it.
    const Owned owned(*entryPoints);
    const std::uint32_t outer = batch.cursor;
    bool isDone = true;
    for (std::uint32_t index = 0; index < owned.len && isDone; ++index) {
        batch.cursor = thrown->f0 = index;
        isDone = Guard(&thrown->f1, [&] { Execute(Unpacked(owned.ptr[index])); });
    }
    batch.cursor = outer;
    return isDone;
}

std::uint32_t exports_wit_dispatch_cursor_address() {
    return reinterpret_cast<std::uintptr_t>(&batch.cursor);
}

void exports_wit_dispatch_pack(exports_wit_dispatch_list_component_t* components,
                               wit_list_u8_t* packed) {
    MoveValues([&] {
        const Owned owned(*components);
        std::string bytes;
        for (const auto id : Items(owned)) {
            std::uint32_t length = 0;
            const size_t start = bytes.append(sizeof length, '\0').size();
            for (const auto* port : instances[id]->state) {
                port->Pack(0, port->type.leaves, bytes);
            }
            length = bytes.size() - start;
            std::memcpy(&bytes[start - sizeof length], &length, sizeof length);
        }
        *packed = GiveBytes(bytes);
    });
}

void exports_wit_dispatch_sample(wit_list_u32_t* fields, wit_list_u8_t* packed) {
    MoveValues([&] {
        const Owned owned(*fields);
        std::string bytes;
        for (auto rest = Items(owned); !rest.empty(); rest = rest.subspan(4)) {
            instances[rest[0]]->PortAt<FieldPort>(rest[1]).Pack(rest[2], rest[3], bytes);
        }
        *packed = GiveBytes(bytes);
    });
}

void exports_wit_dispatch_unpack(exports_wit_dispatch_list_component_t* components,
                                 wit_list_u8_t* state) {
    MoveValues([&] {
        const Owned ids(*components);
        const Owned owned(*state);
        std::string_view bytes(reinterpret_cast<const char*>(owned.ptr), owned.len);
        for (const auto id : Items(ids)) {
            bytes.remove_prefix(sizeof(std::uint32_t));
            for (auto* port : instances[id]->state) {
                port->Unpack(bytes);
            }
        }
        // A restore may have made or deleted children of other packages.
        Later(DiscoverAll);
    });
}

} // extern "C"
} // namespace wasmp::bridge
