#include "cells.h"

#include "Smp/IArrayField.h"
#include "Smp/ISimpleArrayField.h"
#include "Smp/ISimpleField.h"
#include "Smp/IStructureField.h"
#include "Smp/InvalidFieldType.h"
#include "instance.h"

#include <algorithm>
#include <optional>

namespace wasmp::bridge {
namespace {

class Variable final : public Cells {
public:
    Variable(const Type& itsType, void* itsAddress)
        : type(itsType), address(static_cast<std::byte*>(itsAddress)) {}

    Smp::AnySimple Get(std::uint32_t leaf) const override {
        const auto place = type.Locate(leaf);
        return place.type->Load(address + place.offset);
    }

    void Set(std::uint32_t leaf, const Smp::AnySimple& value) override {
        const auto place = type.Locate(leaf);
        place.type->Store(address + place.offset, value);
    }

    std::byte* Plain() const override {
        const Type* inner = &type;
        while (inner->item != nullptr && inner->stride == inner->item->size) {
            inner = inner->item;
        }
        return inner->IsSimple() && !inner->IsText() && inner->size == SizeOf(inner->kind)
                   ? address
                   : nullptr;
    }

private:
    const Type& type;
    std::byte* address;
};

struct SimpleCell final : Cells {
    explicit SimpleCell(Smp::ISimpleField* own) : field(own) {}

    Smp::AnySimple Get(std::uint32_t) const override { return field->GetValue(); }
    void Set(std::uint32_t, const Smp::AnySimple& value) override { field->SetValue(value); }

    Smp::ISimpleField* field;
};

struct ArrayCells final : Cells {
    explicit ArrayCells(Smp::ISimpleArrayField* own) : field(own) {}

    Smp::AnySimple Get(std::uint32_t leaf) const override { return field->GetValue(leaf); }
    void Set(std::uint32_t leaf, const Smp::AnySimple& value) override {
        field->SetValue(leaf, value);
    }

    Smp::ISimpleArrayField* field;
};

/// `Fail` and `Unfail` often use the simulator, so they wait until the package's code next runs.
struct FailureCell final : Cells {
    explicit FailureCell(Smp::IFailure& own) : failure(own) {}

    Smp::AnySimple Get(std::uint32_t) const override {
        return {Kind::PTK_Bool, waiting ? *waiting : failure.IsFailed()};
    }

    void Set(std::uint32_t, const Smp::AnySimple& value) override {
        waiting = value.value.boolValue;
        Later([this] {
            const auto wanted = std::exchange(waiting, std::nullopt);
            if (wanted && *wanted != failure.IsFailed()) {
                *wanted ? failure.Fail() : failure.Unfail();
            }
        });
    }

    Smp::IFailure& failure;
    std::optional<bool> waiting;
};

struct Copy final : Cells {
    Smp::AnySimple Get(std::uint32_t leaf) const override { return values[leaf]; }
    void Set(std::uint32_t leaf, const Smp::AnySimple& value) override { values[leaf] = value; }

    Leaves values;
};

} // namespace

void Sequence::Append(std::unique_ptr<Cells> cells, std::uint32_t leaves) {
    runs.push_back({total, std::move(cells)});
    total += leaves;
}

const Sequence::Run& Sequence::RunOf(std::uint32_t leaf) const {
    return *std::prev(std::ranges::upper_bound(runs, leaf, {}, &Run::first));
}

Smp::AnySimple Sequence::Get(std::uint32_t leaf) const {
    const auto& run = RunOf(leaf);
    return run.cells->Get(leaf - run.first);
}

void Sequence::Set(std::uint32_t leaf, const Smp::AnySimple& value) {
    const auto& run = RunOf(leaf);
    run.cells->Set(leaf - run.first, value);
}

std::unique_ptr<Cells> CellsOf(const Type& type, void* address) {
    return std::make_unique<Variable>(type, address);
}

Smp::IField* ChildAt(Smp::IField& field, size_t index) {
    if (const auto* array = dynamic_cast<Smp::IArrayField*>(&field)) {
        return index < array->GetSize() ? array->GetItem(index) : nullptr;
    }
    const auto* structure = dynamic_cast<Smp::IStructureField*>(&field);
    const auto* parts = structure != nullptr ? structure->GetFields() : nullptr;
    return parts != nullptr && index < parts->size() ? parts->at(index) : nullptr;
}

std::unique_ptr<Cells> CellsOf(const Type& type, Smp::IField& field) {
    const auto misfit = [&] {
        return Exception<Smp::InvalidFieldType>(nullptr, "`" + Utf8(field.GetName()) +
                                                             "` does not have the shape of " +
                                                             type.GetName());
    };
    if (type.IsSimple()) {
        auto* simple = dynamic_cast<Smp::ISimpleField*>(&field);
        if (simple == nullptr || simple->GetPrimitiveTypeKind() != type.kind) {
            throw misfit();
        }
        return std::make_unique<SimpleCell>(simple);
    }
    if (auto* array = dynamic_cast<Smp::ISimpleArrayField*>(&field);
        array != nullptr && array->GetSize() == type.leaves) {
        return std::make_unique<ArrayCells>(array);
    }
    auto cells = std::make_unique<Sequence>();
    for (size_t i = 0; i < type.Children(); ++i) {
        auto* child = ChildAt(field, i);
        if (child == nullptr) {
            throw misfit();
        }
        cells->Append(CellsOf(type.Child(i), *child), type.Child(i).leaves);
    }
    return cells;
}

std::unique_ptr<Cells> CellsOf(Smp::IFailure& failure) {
    return std::make_unique<FailureCell>(failure);
}

std::unique_ptr<Cells> CopyOf(const Cells& cells, std::uint32_t leaves) {
    auto copy = std::make_unique<Copy>();
    for (std::uint32_t leaf = 0; leaf < leaves; ++leaf) {
        copy->values.push_back(cells.Get(leaf));
    }
    return copy;
}

} // namespace wasmp::bridge
