// The type registry: the simulator's types, with where their values lie in memory.
#pragma once

#include "Smp/Publication/ITypeRegistry.h"
#include "host.h"
#include "wasmp/Object.h"

#include <functional>
#include <optional>

namespace wasmp::bridge {

/// The attributes of a field.
struct Flags {
    Smp::ViewKind view = Smp::ViewKind::VK_All;
    bool state = true;
    bool input = false;
    bool output = false;
};

/// Any type. Its value flattens to leaves, each of a simple type.
class Type : public Object, public virtual Smp::Publication::IType {
public:
    struct Part {
        std::string name;
        std::string description;
        Type* type;
        size_t offset;
        Flags flags;
    };
    struct Literal {
        std::string name;
        std::string description;
        Smp::Int32 value;
    };
    /// A leaf's type, and its distance from the start of the whole.
    struct Place {
        const Type* type;
        size_t offset;
    };

    Type(Smp::String8 name, Smp::String8 description, Smp::Uuid id);

    Kind GetPrimitiveTypeKind() const override { return kind; }
    Smp::Uuid GetUuid() const override { return uuid; }
    void Publish(Smp::IPublication* receiver, Smp::String8 name, Smp::String8 description,
                 void* address, Smp::ViewKind view, bool state, bool input, bool output) override;

    /// Gives the definition to the simulator, unless it has it. It cannot change after that.
    Type& Seal();

    bool IsSimple() const {
        return item == nullptr && shape.tag < WIT_TYPE_REGISTRY_TYPE_KIND_STRUCTURE;
    }
    bool IsText() const { return kind == Kind::PTK_String8; }
    /// The number of its items or parts, and the type of each.
    size_t Children() const { return item != nullptr ? count : parts.size(); }
    const Type& Child(size_t index) const { return item != nullptr ? *item : *parts[index].type; }
    Place Locate(std::uint32_t leaf) const;
    /// Visits each leaf with its path below `path`, such as `path.a[2]`.
    void ForEachLeaf(const std::string& path,
                     const std::function<void(const std::string&, const Type&)>& visit) const;

    /// Reads a variable of a simple type.
    Smp::AnySimple Load(const void* address) const;
    /// Writes one. A `String8` then points into `value`.
    void Store(void* address, const Smp::AnySimple& value) const;
    /// Whether a value of the right kind is in range.
    bool Admits(const Smp::AnySimple& value) const;

    Smp::Uuid uuid;
    /// The definition, less its lists and its text.
    wit_type_registry_type_kind_t shape{};
    Kind kind = Kind::PTK_None;
    std::string unit;
    std::vector<Literal> literals;
    /// Inherited ones first, once it is sealed.
    std::vector<Part> parts;
    Type* base = nullptr;
    Type* item = nullptr;
    std::uint32_t count = 0;
    size_t stride = 0;
    /// Of a variable, in bytes. For a structure or an array, as a C compiler would lay it out.
    size_t size = 0;
    size_t alignment = 1;
    /// These two are known once it is sealed.
    std::uint32_t leaves = 1;
    std::uint32_t elements = 1;
    bool isSealed = false;
    /// Whether this package has only looked it up.
    bool isForeign = false;

    /// Works out what follows from the types inside it.
    void Measure();
};

/// The bytes that a value of a kind has in memory.
size_t SizeOf(Kind kind);

Smp::Publication::ITypeRegistry& TypeRegistry();

/// A type of any package, sealed. Throws `TypeNotRegistered`.
Type& SealedType(const Smp::Uuid& uuid);
Type& PrimitiveType(Kind kind);

/// The types of arrays and structures that are published with none.
Type& UnnamedArray(const Type& item, std::uint32_t count);
Type& UnnamedStructure(const std::vector<Type::Part>& parts);

/// Seals every type that has been added.
void SealTypes();

inline wit_type_registry_field_spec_t FieldSpec(const Type& type, const Flags& flags) {
    // Only the links of an automatic output get routes. A write in C++ is seen when it is pushed.
    return {Lower(type.uuid), {}, flags.state, flags.input, flags.output, true};
}

} // namespace wasmp::bridge
