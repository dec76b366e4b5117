// Field and event links, which stay inside the package where the simulator's routes allow.
#include "ports.h"

#include "Smp/IDataflowField.h"
#include "fields.h"
#include "instance.h"

#include <cstring>

namespace wasmp::bridge {
namespace {

/// How deep calls between this package's own models may nest: the simulator's default.
constexpr unsigned maxDepth = 32;
/// The simulator's own call into the package counts too.
unsigned depth = 1;

/// Notifies a sink as the simulator would.
void NotifyDirectly(Instance& instance, MemberId sink, Smp::IObject* sender,
                    const Smp::AnySimple& argument) {
    auto& port = instance.PortAt<PortOf<Smp::IEventSink>>(sink.index);
    try {
        const Scoped nested(depth, depth + 1);
        if (depth > maxDepth) {
            Throw("LimitExceeded", "calls are nested more than " + std::to_string(maxDepth) +
                                       " deep; do events or links form a loop?");
        }
        instance.Enter([&] { port.member->Notify(sender, argument); });
    } catch (...) {
        auto exception = CaughtException();
        if (exception.sender.len == 0) {
            exception.sender = Give(KnownPath(port.object).c_str());
        }
        Rethrow(exception);
    }
}

} // namespace

FieldPort::FieldPort(const Type& itsType, std::unique_ptr<Cells> itsCells)
    : type(itsType), cells(std::move(itsCells)), plain(type.leaves != 0 ? cells->Plain() : nullptr),
      leafSize(plain != nullptr ? type.size / type.leaves : 0) {}

void FieldPort::SetRoute(const Route& route) {
    isRoutedOutside = route.tag == EXPORTS_WIT_ROUTING_ROUTE_SIMULATOR;
    routes.clear();
    if (route.tag == EXPORTS_WIT_ROUTING_ROUTE_FIELDS) {
        routes.assign_range(Items(route.val.fields));
    }
}

Leaves FieldPort::Read(std::uint32_t first, std::uint32_t count) const {
    Leaves leaves;
    leaves.reserve(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        leaves.push_back(cells->Get(first + i));
    }
    return leaves;
}

[[gnu::noinline]] void FieldPort::SendOutside(std::uint32_t first, std::uint32_t count) const {
    if (isMovingValues) {
        Later([this, first, count] { Send(first, count); });
        return;
    }
    CatchUp();
    const Owned leaves(Lower(Read(first, count)));
    if (wit_types_exception_t thrown;
        !Attempt(wit_data_flow_changed, thrown, id, first, leaves.Lent())) {
        Rethrow(thrown);
    }
}

[[gnu::always_inline]] void FieldPort::Follow(const FieldRoute& route, std::uint32_t first,
                                              std::uint32_t count) const {
    const auto start = std::max(first, route.first);
    const auto end = std::min(first + count, route.first + route.count);
    const auto* instance = InstanceAt(route.target.component);
    if (start >= end || instance == nullptr) {
        return;
    }
    const auto& target = instance->PortAt<FieldPort>(route.target.index);
    const auto to = route.target_first + (start - route.first);
    // The commonest case, which is much faster with a constant size.
    if (plain != nullptr && target.plain != nullptr && (end - start) * leafSize == sizeof(double)) {
        std::memmove(target.plain + to * leafSize, plain + start * leafSize, sizeof(double));
    } else {
        CopyLeaves(start, end - start, target, to);
    }
}

[[gnu::noinline]] void FieldPort::CopyLeaves(std::uint32_t first, std::uint32_t count,
                                             const FieldPort& target, std::uint32_t to) const {
    if (plain != nullptr && target.plain != nullptr) {
        std::memmove(target.plain + to * leafSize, plain + first * leafSize, count * leafSize);
        return;
    }
    // The target may do no more here than it could behind the simulator.
    const Scoped moving(isMovingValues, true);
    for (std::uint32_t i = 0; i < count; ++i) {
        target.cells->Set(to + i, cells->Get(first + i));
    }
}

void FieldPort::Watch(Smp::IField& field, const Type& itsType, std::uint32_t first) {
    if (auto* output = dynamic_cast<Smp::IDataflowField*>(&field);
        output != nullptr && output->IsOutput()) {
        const FieldSite site{&itsType, {.state = false, .input = true}, {}, this, first, true};
        output->Connect(relays.emplace_back(MakeField("links", "", &Simulator(), site)).get());
        return;
    }
    for (size_t i = 0; i < itsType.Children(); first += itsType.Child(i++).leaves) {
        if (auto* child = ChildAt(field, i)) {
            Watch(*child, itsType.Child(i), first);
        }
    }
}

void FieldPort::Detach() {
    cells = CopyOf(*cells, type.leaves);
    plain = nullptr;
}

void FieldPort::Pack(std::uint32_t first, std::uint32_t count, std::string& bytes) const {
    if (plain != nullptr) {
        bytes.append(reinterpret_cast<const char*>(plain + first * leafSize), count * leafSize);
        return;
    }
    for (std::uint32_t i = 0; i < count; ++i) {
        const auto value = cells->Get(first + i);
        if (value.type == Kind::PTK_String8) {
            const auto text = Utf8(value.value.string8Value);
            const std::uint32_t length = text.size();
            bytes.append(reinterpret_cast<const char*>(&length), sizeof length).append(text);
        } else {
            bytes.append(reinterpret_cast<const char*>(&value.value), SizeOf(value.type));
        }
    }
}

void FieldPort::Unpack(std::string_view& bytes) {
    const auto take = [&](void* to, size_t size) {
        bytes.remove_prefix(bytes.copy(static_cast<char*>(to), size));
    };
    if (plain != nullptr) {
        take(plain, type.size);
        return;
    }
    for (std::uint32_t leaf = 0; leaf < type.leaves; ++leaf) {
        Smp::AnySimple value(type.Locate(leaf).type->kind);
        if (value.type == Kind::PTK_String8) {
            std::uint32_t length = 0;
            take(&length, sizeof length);
            std::string text(length, '\0');
            take(text.data(), length);
            value.SetValue(Kind::PTK_String8, text.c_str());
        } else {
            take(&value.value, SizeOf(value.type));
        }
        cells->Set(leaf, value);
    }
}

SourcePort::SourcePort(Smp::IEventSource& its) : source(its) {
    // A refusal is slow, so what a source of this name has taken before comes first.
    static std::map<std::string, int> taken;
    constexpr int kinds = static_cast<int>(Kind::PTK_String8) + 1;
    auto& guess = taken[Utf8(source.GetName())];
    for (int tried = 1;; ++tried, guess = (guess + 1) % kinds) {
        try {
            kind = static_cast<Kind>(guess);
            source.Subscribe(this);
            source.Unsubscribe(this);
            return;
        } catch (const Smp::InvalidEventSink&) {
            if (tried == kinds) {
                throw;
            }
        }
    }
}

void SourcePort::SetRoute(const Route& route) {
    isRoutedOutside = route.tag == EXPORTS_WIT_ROUTING_ROUTE_SIMULATOR;
    sinks =
        route.tag == EXPORTS_WIT_ROUTING_ROUTE_SINKS
            ? std::make_shared<const std::vector<MemberId>>(std::from_range, Items(route.val.sinks))
            : nullptr;
    if ((isRoutedOutside || sinks) && !std::exchange(isSubscribed, true)) {
        source.Subscribe(this);
    }
}

void SourcePort::Notify(Smp::IObject* from, Smp::AnySimple argument) {
    if (!isRoutedOutside && !sinks) {
        return;
    }
    if (isMovingValues) {
        Later([this, from, argument] { Notify(from, argument); });
    } else if (isRoutedOutside) {
        const Scoped emitting(sender, from);
        Tell(wit_events_emit, id, Owned(Lower(argument)).Lent());
    } else {
        for (const auto held = sinks; const auto sink : *held) {
            // An earlier sink may have deleted this one.
            if (auto* instance = InstanceAt(sink.component)) {
                NotifyDirectly(*instance, sink, from, argument);
            }
        }
    }
}

} // namespace wasmp::bridge
