#include "fields.h"

#include "Smp/IArrayField.h"
#include "Smp/IDataflowField.h"
#include "Smp/IForcibleField.h"
#include "Smp/ISimpleArrayField.h"
#include "Smp/IStructureField.h"
#include "handles.h"
#include "ports.h"

#include <charconv>
#include <map>

namespace wasmp::bridge {
namespace {

/// Reads go straight to a field of this package. Writes go through the simulator, which checks
/// them, and knows of forcing and links.
class Field : public Object, public virtual Smp::IField {
public:
    Field(Smp::String8 name, Smp::String8 description, Smp::IObject* parent, const FieldSite& where)
        : Object(name, description, parent), site(where) {
        if (!site.isRelay && site.id.element != 0) {
            known.Remember(this, AsObject(site.id));
        }
    }

    Smp::ViewKind GetView() const override { return site.flags.view; }
    bool IsState() const override { return site.flags.state; }
    bool IsInput() const override { return site.flags.input; }
    bool IsOutput() const override { return site.flags.output; }
    const Smp::Publication::IType* GetType() const override { return site.type; }

    // The simulator stores published fields itself.
    void Store(Smp::IStorageWriter*) override {}
    void Restore(Smp::IStorageReader*) override {}

protected:
    static Leaves Read(const FieldSite& at) {
        if (at.port == nullptr) {
            return Lift(Owned(Ask<wit_types_leaves_t>(wit_data_flow_read, at.id)));
        }
        return at.port->Read(at.firstLeaf, at.type->leaves);
    }

    static void Write(const FieldSite& at, const Leaves& values) {
        if (!at.isRelay) {
            TellAbout({.value = values.at(0)}, wit_data_flow_write, at.id,
                      Owned(Lower(values)).Lent());
        } else if (!isMovingValues) {
            // The simulator itself passes on what it writes.
            at.port->Send(at.firstLeaf, at.type->leaves);
        }
    }

    /// The site of what lies so many elements and leaves further on.
    FieldSite Inner(const Type* type, std::uint32_t elements, std::uint32_t leaves) const {
        auto inner = site;
        inner.type = type;
        inner.id.element += elements;
        inner.firstLeaf += leaves;
        return inner;
    }

    FieldSite site;

private:
    Known known;
};

class SimpleField : public Field, public virtual Smp::IForcibleField {
public:
    using Field::Field;

    Kind GetPrimitiveTypeKind() const override { return site.type->kind; }
    Smp::AnySimple GetValue() const override { return Read(site).at(0); }
    void SetValue(Smp::AnySimple value) override { Write(site, {value}); }

    void Force(Smp::AnySimple value) override {
        TellAbout({.value = value}, wit_data_flow_force, site.id,
                  Owned(Lower(Leaves{value})).Lent());
    }
    void Unforce() override { Tell(wit_data_flow_unforce, site.id); }
    void Freeze() override { Tell(wit_data_flow_force, site.id, nullptr); }
    bool IsForced() override {
        return Ask<wit_data_flow_field_info_t>(wit_data_flow_describe_field, site.id).forced;
    }
};

class ArrayField : public Field, public virtual Smp::IArrayField {
public:
    using Field::Field;

    Smp::UInt64 GetSize() const override { return site.type->count; }

    Smp::IField* GetItem(Smp::UInt64 index) const override {
        const auto where = Item(index);
        auto& item = items[index];
        if (!item) {
            item = MakeField(("[" + std::to_string(index) + "]").c_str(), "",
                             const_cast<ArrayField*>(this), where);
        }
        return item.get();
    }

protected:
    FieldSite Item(Smp::UInt64 index) const {
        const auto size = site.type->count;
        if (index >= size) {
            throw Exception<Smp::InvalidArrayIndex>(
                this, std::to_string(index) + " is not below " + std::to_string(size),
                {.numbers = {static_cast<Smp::Int64>(index), size}});
        }
        const auto* type = site.type->item;
        const auto place = static_cast<std::uint32_t>(index);
        return Inner(type, 1 + place * type->elements, place * type->leaves);
    }

private:
    /// Made on demand, so that a large array costs nothing.
    mutable std::map<Smp::UInt64, std::unique_ptr<Smp::IField>> items;
};

class SimpleArrayField : public ArrayField, public virtual Smp::ISimpleArrayField {
public:
    using ArrayField::ArrayField;

    Smp::UInt64 GetSize() const override { return site.type->count; }
    Smp::AnySimple GetValue(Smp::UInt64 index) const override { return Read(Item(index)).at(0); }
    void SetValue(Smp::UInt64 index, Smp::AnySimple value) override { Write(Item(index), {value}); }

    void GetValues(Smp::UInt64 length, Smp::AnySimpleArray values) const override {
        CheckLength(length);
        std::ranges::move(Read(site), values);
    }

    void SetValues(Smp::UInt64 length, Smp::AnySimpleArray values) override {
        CheckLength(length);
        for (std::uint32_t i = 0; i < length; ++i) {
            if (values[i].type != site.type->item->kind || !site.type->item->Admits(values[i])) {
                throw Exception<Smp::InvalidArrayValue>(
                    this, "value " + std::to_string(i) + " does not fit",
                    {.numbers = {i}, .value = values[i]});
            }
        }
        if (length != 0) {
            Write(site, Leaves(values, values + length));
        }
    }

private:
    void CheckLength(Smp::UInt64 length) const {
        if (const auto size = site.type->count; length != size) {
            throw Exception<Smp::InvalidArraySize>(
                this, "it has " + std::to_string(size) + " items",
                {.numbers = {static_cast<Smp::Int64>(length), size}});
        }
    }
};

class StructureField : public Field, public virtual Smp::IStructureField {
public:
    using Field::Field;

    const Smp::FieldCollection* GetFields() const override {
        std::uint32_t elements = 1;
        std::uint32_t leaves = 0;
        for (const auto& [name, description, type, offset, flags] :
             std::span(site.type->parts).subspan(owned.size())) {
            auto where = Inner(type, std::exchange(elements, elements + type->elements),
                               std::exchange(leaves, leaves + type->leaves));
            where.flags = {std::min(GetView(), flags.view), IsState() && flags.state,
                           IsInput() || flags.input, !site.isRelay && (IsOutput() || flags.output)};
            owned.push_back(MakeField(name.c_str(), description.c_str(), parts.GetParent(), where));
            parts.Add(owned.back().get());
        }
        return &parts;
    }

    Smp::IField* GetField(Smp::String8 name) const override { return GetFields()->at(name); }

private:
    /// Made on first use.
    mutable std::vector<std::unique_ptr<Smp::IField>> owned;
    mutable Collection<Smp::IField> parts{this};
};

template <typename Base> class Output final : public Base, public virtual Smp::IDataflowField {
public:
    using Base::Base;

    void Connect(Smp::IField* target) override {
        TellAbout({.objects = {this, target}}, wit_data_flow_connect, this->site.id,
                  FieldOf(target));
    }

    void Push() override {
        if (const auto& at = this->site; at.port != nullptr) {
            at.port->Send(at.firstLeaf, at.type->leaves);
        } else {
            Tell(wit_data_flow_push, at.id);
        }
    }
};

template <typename Base> std::unique_ptr<Smp::IField>
MakeAs(Smp::String8 name, Smp::String8 description, Smp::IObject* parent, const FieldSite& site) {
    if (site.flags.output) {
        return std::make_unique<Output<Base>>(name, description, parent, site);
    }
    return std::make_unique<Base>(name, description, parent, site);
}

} // namespace

std::unique_ptr<Smp::IField> MakeField(Smp::String8 name, Smp::String8 description,
                                       Smp::IObject* parent, const FieldSite& site) {
    const Type* item = site.type->item;
    const auto make = site.type->IsSimple() ? MakeAs<SimpleField>
                      : item == nullptr     ? MakeAs<StructureField>
                      : item->IsSimple()    ? MakeAs<SimpleArrayField>
                                            : MakeAs<ArrayField>;
    return make(name, description, parent, site);
}

Smp::IField* Inside(Smp::IField* field, std::string_view path) {
    while (field != nullptr && !path.empty()) {
        if (path.starts_with('.') || path.starts_with('/')) {
            path.remove_prefix(1);
        }
        const auto step = path.substr(0, path.find_first_of("./[", 1));
        path.remove_prefix(step.size());
        if (const auto* structure = dynamic_cast<Smp::IStructureField*>(field)) {
            field = structure->GetField(std::string(step).c_str());
            continue;
        }
        size_t index = 0;
        const bool isIndex = step.size() > 2 && step.starts_with('[') && step.ends_with(']') &&
                             std::from_chars(&step[1], &step.back(), index) ==
                                 std::from_chars_result{&step.back(), {}};
        field = isIndex ? ChildAt(*field, index) : nullptr;
    }
    return field;
}

} // namespace wasmp::bridge
