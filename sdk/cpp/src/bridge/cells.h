// Where the leaves of a field are kept.
#pragma once

#include "Smp/IFailure.h"
#include "types.h"

#include <memory>

namespace wasmp::bridge {

class Cells {
public:
    virtual ~Cells() = default;

    virtual Smp::AnySimple Get(std::uint32_t leaf) const = 0;
    virtual void Set(std::uint32_t leaf, const Smp::AnySimple& value) = 0;
    /// Where the leaves lie side by side in their packed form, if they do.
    virtual std::byte* Plain() const { return nullptr; }
};

/// The cells of several things, one after the other.
class Sequence final : public Cells {
public:
    void Append(std::unique_ptr<Cells> cells, std::uint32_t leaves);
    std::uint32_t Leaves() const { return total; }

    Smp::AnySimple Get(std::uint32_t leaf) const override;
    void Set(std::uint32_t leaf, const Smp::AnySimple& value) override;

private:
    struct Run {
        std::uint32_t first;
        std::unique_ptr<Cells> cells;
    };

    const Run& RunOf(std::uint32_t leaf) const;

    std::vector<Run> runs;
    std::uint32_t total = 0;
};

/// A variable that was published by its address.
std::unique_ptr<Cells> CellsOf(const Type& type, void* address);

/// A field that a model implements. Throws `InvalidFieldType` unless it has the shape of `type`.
std::unique_ptr<Cells> CellsOf(const Type& type, Smp::IField& field);

std::unique_ptr<Cells> CellsOf(Smp::IFailure& failure);

/// The present values, in memory of their own.
std::unique_ptr<Cells> CopyOf(const Cells& cells, std::uint32_t leaves);

/// The item or part at an index of a field that a model implements, or null.
Smp::IField* ChildAt(Smp::IField& field, size_t index);

} // namespace wasmp::bridge
