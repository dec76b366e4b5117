// Every way to publish a field, and state that is not in one.
#pragma once

#include "Probe.h"

namespace Probes {

/// An output that a model implements itself, and that pushes each value.
class Gauge final : public wasmp::Object,
                    public virtual ISimpleField,
                    public virtual IDataflowField {
public:
    using Object::Object;

    ViewKind GetView() const override { return ViewKind::VK_All; }
    bool IsState() const override { return true; }
    bool IsInput() const override { return false; }
    bool IsOutput() const override { return true; }
    const Publication::IType* GetType() const override { return nullptr; }
    void Store(IStorageWriter*) override {}
    void Restore(IStorageReader*) override {}
    PrimitiveTypeKind GetPrimitiveTypeKind() const override { return PTK_Float64; }
    AnySimple GetValue() const override { return {PTK_Float64, held}; }
    void SetValue(AnySimple value) override {
        held = value;
        Push();
    }
    void Connect(IField* target) override {
        targets.push_back(dynamic_cast<ISimpleField*>(target));
        Push();
    }
    void Push() override {
        for (auto* target : targets) {
            target->SetValue(GetValue());
        }
    }

private:
    double held = 0;
    std::vector<ISimpleField*> targets;
};

class Values final : public Probe, public virtual IPersist {
    enum class Gear : Int8 { Back = -1, Top = 5 };
    struct Base {
        Gear gear = Gear::Back;
    };
    struct Motor {
        Base base;
        std::array<Int16, 2> steps{-2, 3};
        std::array<char, 6> label{"spin"};
        double volts = 1.5;
    };

public:
    using Probe::Probe;

    static void RegisterTypes(Publication::ITypeRegistry* types) {
        auto* gear = types->AddEnumerationType("Gear", "", Id(0x901), sizeof(Gear));
        gear->AddLiteral("Back", "", -1);
        gear->AddLiteral("Top", "", 5);
        Throws<Publication::DuplicateLiteral>([&] { gear->AddLiteral("Again", "", 5); });
        Throws<DuplicateName>([&] { gear->AddLiteral("Top", "", 6); });
        types->AddArrayType("Steps", "", Id(0x902), Uuids::Uuid_Int16, sizeof(Int16), 2);
        types->AddStringType("Label", "", Id(0x903), 5);
        types->AddFloatType("Volts", "", Id(0x904), 0, 50, true, false, "V");
        types->AddClassType("Base", "", Id(0x905), Uuids::Uuid_Void)
            ->AddField("gear", "", Id(0x901), 0);
        auto* motor = types->AddClassType("Motor", "", Id(0x906), Id(0x905));
        motor->AddField("steps", "", Id(0x902), offsetof(Motor, steps));
        motor->AddField("label", "", Id(0x903), offsetof(Motor, label));
        motor->AddField("volts", "", Id(0x904), offsetof(Motor, volts), ViewKind::VK_All, true,
                        false, true);
        types->AddArrayType("Motors", "", Id(0x907), Id(0x906), sizeof(Motor), 2);
        Throws<Publication::TypeAlreadyRegistered>(
            [&] { types->AddStructureType("Twin", "", Id(0x906)); },
            [&](auto& it) { return it.GetType() == motor; });
        Throws<Publication::InvalidPrimitiveType>(
            [&] { types->AddIntegerType("Odd", "", Id(0x9ff), 0, 1, "", PTK_Bool); },
            [](auto& it) { return it.GetType() == PTK_Bool; });
        Expect(types->GetType(Id(0x9ff)) == nullptr);
    }

    void Publish(IPublication* receiver) override {
        Probe::Publish(receiver);
        receiver->PublishField("motors", "Latin-1: \xb0", &motors, Id(0x907));
        receiver->PublishArray("bytes", "", bytes.size(), bytes.data(), PTK_UInt8);
        auto* loose = receiver->PublishStructure("loose", "");
        loose->PublishField("flag", "", &flag);
        auto* list = loose->PublishArray("list", "");
        list->PublishField("[0]", "", &last);
        list->PublishField("[1]", "", &first);
        receiver->PublishField("scratch", "", &scratch, ViewKind::VK_Debug, false);
        receiver->PublishField(&gauge);
        Throws<DuplicateName>([&] { receiver->PublishField("bytes", "", &flag); });
        Throws<InvalidObjectName>([&] { receiver->PublishField("1st", "", &flag); });
        Throws<Publication::TypeNotRegistered>(
            [&] { receiver->PublishField("odd", "", &flag, Id(0x9ff)); });
        Throws<InvalidFieldType>(
            [&] { receiver->PublishField("odd", "", &flag, Uuids::Uuid_String8); });
        PublishProperty("hidden", "", [this] { return hidden; });
    }

    void Store(IStorageWriter* writer) override { writer->Store(&hidden, sizeof hidden); }
    void Restore(IStorageReader* reader) override { reader->Restore(&hidden, sizeof hidden); }

private:
    std::array<Motor, 2> motors;
    std::array<UInt8, 3> bytes{1, 2, 255};
    UInt64 first = UINT64_MAX;
    bool flag = false;
    UInt64 last = 7;
    float scratch = 0;
    Int32 hidden = 0;
    Gauge gauge{"gauge", "", this};

    bool changed = Check("change", [this] {
        motors[1] = {{Gear::Top}, {7, 8}, {"whirr"}, 12};
        flag = true;
        scratch = 2.5;
        bytes[0] = 9;
        hidden = 42;
        gauge.SetValue({PTK_Float64, 4.0});
        dynamic_cast<IDataflowField&>(*GetField("motors[1].volts")).Push();
    });

    bool own = Check("useOwnFields", [this] {
        auto& volts = dynamic_cast<IForcibleField&>(*GetField("motors[1].volts"));
        Expect(&volts == Find<IForcibleField>("/Model.motors[1].volts") && volts.IsOutput());
        Expect(volts.GetParent()->GetName() == "[1]"sv &&
               volts.GetParent()->GetParent()->GetParent() == this);
        Throws<InvalidFieldValue>([&] { volts.SetValue({PTK_Float64, 50.0}); });
        volts.Force({PTK_Float64, 3.0});
        volts.SetValue({PTK_Float64, 4.0});
        Expect(motors[1].volts == 3 && volts.IsForced());
        volts.Unforce();
        Expect(motors[1].volts == 4);

        auto& array = dynamic_cast<ISimpleArrayField&>(*GetField("bytes"));
        array.SetValue(1, {PTK_UInt8, 20});
        std::array<AnySimple, 3> all;
        array.GetValues(all.size(), all.data());
        Expect(bytes[1] == 20 && all[2] == AnySimple(PTK_UInt8, 255));
        Throws<InvalidArrayIndex>([&] { array.GetValue(3); },
                                  [](auto& it) { return it.GetArraySize() == 3; });
        Throws<InvalidArraySize>([&] { array.SetValues(2, all.data()); });
        Expect(dynamic_cast<ISimpleField&>(*GetField("loose.list[1]")).GetValue() ==
               AnySimple(PTK_UInt64, first));
        for (const auto* path :
             {"bytes[3]", "bytes[x]", "bytes[", "motors.gear", "loose.", "nothing", ""}) {
            Expect(GetField(path) == nullptr);
        }
    });

    bool far = Check("useFarFields", [this] {
        auto* level = Find<ISimpleField>("/Peer.level");
        dynamic_cast<IDataflowField&>(*GetField("motors[0].volts")).Connect(level);
        Expect(level->GetValue() == AnySimple(PTK_Float64, 1.5));
        Throws<FieldAlreadyConnected>(
            [&] { Find<IDataflowField>("/Model.motors[0].volts")->Connect(level); },
            [&](auto& it) { return it.GetTarget() == level; });
        Find<ISimpleField>("/Peer.wheels[1].speed")->SetValue({PTK_Float64, 8.0});
        Expect(Find<IComponent>("/Peer")->GetField("wheels[1].speed") ==
               Find<IField>("/Peer.wheels[1].speed"));
        Find<IFailure>("/Peer.jammed")->Fail();
        Expect(Find<IFallibleModel>("/Peer")->IsFailed());
    });

    bool converted = Check("convert", [] {
        Expect(static_cast<double>(AnySimple(PTK_Int8, 100)) == 100 &&
               static_cast<UInt8>(AnySimple(PTK_Float32, 3.0)) == 3);
        Throws<InvalidAnyType>([] { AnySimple(PTK_Int8, 128); });
        Throws<InvalidAnyType>([] { AnySimple(PTK_UInt64, -1); });
        Throws<InvalidAnyType>([] { AnySimple(PTK_Int32, 0.5); });
        Throws<InvalidAnyType>([] { AnySimple(PTK_Int64, 0x1p63); });
        Throws<InvalidAnyType>([] { AnySimple(PTK_Float64, Int64{1} << 53 | 1); });
        Throws<InvalidAnyType>([] { AnySimple(PTK_Bool, 1); });
        AnySimple text(PTK_String8, "text"s.c_str());
        const auto copy = text;
        text = {};
        Expect(copy == AnySimple(PTK_String8, "text") && copy != text);
        Expect(Uuid("9d1c7a40-5be2-4f63-8a17-c3e000000010") == Id(0x10));
        Throws<std::invalid_argument>([] { Uuid("9d1c7a40-5be2-4f63-8a17-c3e00000001g"); });
    });
};

} // namespace Probes
