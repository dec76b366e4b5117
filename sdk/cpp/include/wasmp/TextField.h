// The standard cannot publish a `String8` by address, as nobody would own its text.
#pragma once

#include "Smp/ISimpleField.h"
#include "wasmp/Component.h"

#include <string>
#include <utility>

namespace wasmp {

/// A field that holds text of any length.
class TextField final : public Object, public virtual Smp::ISimpleField {
public:
    TextField(Smp::String8 name, Smp::String8 description, Component* parent,
              std::string initial = {})
        : Object(name, description, parent), text(std::move(initial)) {}

    /// Call it from the component's `Publish`.
    void Publish(Smp::IPublication* receiver, Smp::ViewKind view = Smp::ViewKind::VK_All,
                 bool state = true, bool input = false, bool output = false) {
        own = {receiver->GetTypeRegistry()->GetType(kind), view, state, input, output};
        receiver->PublishField(this);
    }

    Smp::ViewKind GetView() const override { return own.view; }
    Smp::Bool IsState() const override { return own.state; }
    Smp::Bool IsInput() const override { return own.input; }
    Smp::Bool IsOutput() const override { return own.output; }
    const Smp::Publication::IType* GetType() const override { return own.type; }
    Smp::PrimitiveTypeKind GetPrimitiveTypeKind() const override { return kind; }
    Smp::AnySimple GetValue() const override { return {kind, text.c_str()}; }
    void SetValue(Smp::AnySimple value) override {
        const Smp::String8 given = value;
        text = given != nullptr ? given : "";
    }

    void Store(Smp::IStorageWriter* writer) override {
        Smp::UInt64 size = text.size();
        writer->Store(&size, sizeof size);
        writer->Store(text.data(), size);
    }
    void Restore(Smp::IStorageReader* reader) override {
        Smp::UInt64 size = 0;
        reader->Restore(&size, sizeof size);
        text.resize(static_cast<size_t>(size));
        reader->Restore(text.data(), text.size());
    }

    /// The value, for the component to read and write.
    std::string text;

private:
    static constexpr auto kind = Smp::PrimitiveTypeKind::PTK_String8;

    struct {
        const Smp::Publication::IType* type;
        Smp::ViewKind view;
        bool state, input, output;
    } own{};
};

} // namespace wasmp
