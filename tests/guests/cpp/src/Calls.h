// Interfaces, dynamic invocation and exceptions, across packages.
#pragma once

#include "Counter.h"
#include "Probe.h"

#include <cassert>

namespace Probes {

constexpr Uuid successorId{0xb3c1a2d4, 0, 0x4000, 0x8000, 2};
constexpr Uuid deviceId = Id(0x10);
constexpr Uuid busId = Id(0x11);

struct ISuccessor {
    virtual ~ISuccessor() = default;
    virtual Int64 Successor(Int64 n) = 0;
};

struct SuccessorProxy final : wasmp::Proxy, ISuccessor {
    Int64 Successor(Int64 n) override {
        CallOperation("successor", {{Uuids::Uuid_Int64, &n}}, {Uuids::Uuid_Int64, &n});
        return n;
    }
};

/// The tutorial's counter, with an interface and a reference.
class Counter final : public Tutorial::Counter, public ISuccessor {
public:
    using Tutorial::Counter::Counter;

    Int64 Successor(Int64 n) override { return n + 100; }

    void Publish(IPublication* receiver) override {
        Tutorial::Counter::Publish(receiver);
        PublishOperation("successor", "", {"n"}, [this](Int64 n) { return Successor(n); });
        PublishOperation("call", "", {"n"}, [this](Int64 n) {
            for (auto* peer : peers) {
                n = peer->Successor(n);
            }
            return n;
        });
    }

private:
    wasmp::Reference<ISuccessor> peers{"peers", "", this};
};

/// Types that only the Rust package registers, so that their layout is the one that C gives them.
struct Wheel {
    double speed;
    Int32 mode;
};

struct Device : wasmp::Proxy {
    void Raise(String8 name) const { CallOperation("raise", {{Uuids::Uuid_String8, &name}}); }
    void SetGain(UInt8 gain) const { WriteProperty("gain", {Id(2), &gain}); }
    UInt8 Gain() const {
        UInt8 gain = 0;
        ReadProperty("gain", {Id(2), &gain});
        return gain;
    }
};

struct Bus final : Device {
    using Pair = std::array<double, 2>;

    Pair Mix(const Pair& by, const Wheel& from, UInt32& calls, Wheel& to) const {
        Pair result{};
        CallOperation("mix",
                      {{Id(0x900), &by},
                       {Id(8), &from},
                       {Uuids::Uuid_UInt32, &calls, PDK_InOut},
                       {Id(8), &to, PDK_Out}},
                      {Id(0x900), &result});
        return result;
    }
};

struct Jammed : virtual Smp::Exception {};

/// Stands where Rust's `Near::Calls` expects its bus.
class Thrower final : public Probe {
public:
    using Probe::Probe;

    void Publish(IPublication* receiver) override {
        Probe::Publish(receiver);
        PublishOperation("raise", "", {"name"}, [](String8 name) {
            if (name == "CannotStore"sv) {
                throw wasmp::Exception<CannotStore>(name, "A test", nullptr, "as asked");
            }
            throw wasmp::Exception<>(name, "A test", nullptr, "as asked");
        });
        PublishOperation("throwBack", "", {"name"},
                         [this](String8 name) { caller.at(0)->Raise(name); });

        auto* turn = receiver->PublishOperation("turn", "");
        turn->PublishParameter("wheel", "", Id(8), PDK_InOut);
        turn->PublishParameter("", "", Id(0x900), PDK_Return);
        OnRequest("turn", [](IRequest& request) {
            wasmp::Arguments arguments(request);
            Wheel wheel{};
            arguments.Get("wheel", {Id(8), &wheel});
            const Bus::Pair speeds{wheel.speed, -wheel.speed};
            wheel = {-wheel.speed, 7};
            arguments.Set("wheel", {Id(8), &wheel});
            arguments.Set(wasmp::Arguments::result, {Id(0x900), &speeds});
        });
    }

private:
    wasmp::Reference<Device> caller{"caller", "", this};
    wasmp::EventSink<Int64> refuse{"refuse", "", this, [](IObject*, Int64 count) {
                                       if (count == 3) {
                                           throw std::out_of_range("three is too many");
                                       }
                                   }};
    wasmp::EventSource<> echo{"echo", "", this};
    wasmp::EventSink<> repeat{"repeat", "", this, [this](IObject*) { echo.Emit(); }};
    bool added = Check("assert", [] { assert(second == 1); }) &&
                 Check("throwOwn", [this] { throw wasmp::Exception<Jammed>(this, "stuck"); });
};

class Calls final : public Probe {
public:
    using Probe::Probe;

private:
    bool typed = Check("callTyped", [this] {
        const auto* bus = Find<Bus>("/Peer");
        UInt32 calls = 4;
        Wheel to{100, 7};
        Expect(bus->Mix({2, -1}, {3, 7}, calls, to) == Bus::Pair{6, -3});
        Expect(calls == 5 && to.speed == -3 && to.mode == -1);
        bus->SetGain(30);
        Throws<Exception>([&] { bus->SetGain(101); },
                          [](auto& it) { return it.GetName() == "InvalidPropertyValue"sv; });
        Expect(dynamic_cast<Device*>(wasmp::ViewAs(Find<IComponent>("/Peer"), deviceId))->Gain() ==
               30);
        Expect(wasmp::ViewAs(Find<IComponent>("/Peer"), successorId) == nullptr);
    });

    bool byName = Check("callByName", [this] {
        auto* mix = Find<IOperation>("/Peer.mix()");
        auto* request = mix->CreateRequest();
        const auto set = [&](String8 name, const AnySimple& value) {
            request->SetParameterValue(request->GetParameterIndex(name), value);
        };
        const auto get = [&](String8 name) {
            return request->GetParameterValue(request->GetParameterIndex(name));
        };
        set("factors[1]", {PTK_Float64, 2.0});
        set("from.speed", {PTK_Float64, 3.0});
        set("from.mode", {PTK_Int32, 7});
        Throws<InvalidParameterValue>(
            [&] { set("from.mode", {PTK_Int32, 8}); },
            [](auto& it) { return it.GetParameterName() == "from.mode"sv; });
        Throws<InvalidAnyType>([&] { set("calls", {PTK_Int8, 1}); },
                               [](auto& it) { return it.GetExpectedType() == PTK_UInt32; });
        Throws<InvalidParameterIndex>([&] { get("nothing"); });
        mix->Invoke(request);
        Expect(get("return[1]") == AnySimple(PTK_Float64, 6.0) &&
               get("calls") == AnySimple(PTK_UInt32, 1));
        Throws<InvalidOperationName>([&] { Find<IOperation>("/Peer.raise")->Invoke(request); });
        mix->DeleteRequest(request);

        Find<IProperty>("/Peer.gain")->SetValue({PTK_UInt8, 9});
        Expect(Find<IProperty>("/Peer.gain")->GetValue() == AnySimple(PTK_UInt8, 9));
        Throws<Exception>([&] { Find<IProperty>("/Peer.secret")->GetValue(); });
        Expect(Find<IDynamicInvocation>("/Peer")->CreateRequest("nothing") == nullptr);
        Find<IEntryPoint>("/Peer.greet")->Execute();
    });

    bool caught = Check("catchFromRust", [this] {
        const auto* peer = Find<Device>("/Peer");
        Throws<CannotRestore>([&] { peer->Raise("CannotRestore"); },
                              [&](auto& it) {
                                  return it.GetMessage() == "as asked"sv &&
                                         it.GetDescription() == "A test"sv &&
                                         it.GetSender() == Find<IObject>("/Peer.raise");
                              });
        Throws<Services::InvalidEventTime>([&] { peer->Raise("InvalidEventTime"); });
        Throws<Publication::TypeNotRegistered>([&] { peer->Raise("TypeNotRegistered"); });
        Throws<Jammed>([&] { peer->Raise("Jammed"); },
                       [](auto& it) { return it.what() == "as asked"sv; });
        Throws<Exception>([&] { peer->Raise("Novel"); },
                          [](auto& it) { return it.GetName() == "Novel"sv; });
    });
};

} // namespace Probes
