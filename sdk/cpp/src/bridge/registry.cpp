// `ITypeRegistry`. The standard builds a type up call by call, so the simulator learns of one only
// when it is first used, or at the end of `Initialise`.
#include "Smp/IPublication.h"
#include "types.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <memory>

namespace wasmp::bridge {
namespace {

namespace pub = Smp::Publication;

constexpr std::array<Smp::Uuid, 16> primitiveUuids{
    Smp::Uuids::Uuid_Void,    Smp::Uuids::Uuid_Char8,    Smp::Uuids::Uuid_Bool,
    Smp::Uuids::Uuid_Int8,    Smp::Uuids::Uuid_UInt8,    Smp::Uuids::Uuid_Int16,
    Smp::Uuids::Uuid_UInt16,  Smp::Uuids::Uuid_Int32,    Smp::Uuids::Uuid_UInt32,
    Smp::Uuids::Uuid_Int64,   Smp::Uuids::Uuid_UInt64,   Smp::Uuids::Uuid_Float32,
    Smp::Uuids::Uuid_Float64, Smp::Uuids::Uuid_Duration, Smp::Uuids::Uuid_DateTime,
    Smp::Uuids::Uuid_String8};

/// wasmp's buffer, which the standard does not have, comes after all kinds.
Kind KindOfPrimitive(const wit_types_uuid_t& uuid) {
    return static_cast<Kind>(std::ranges::find(primitiveUuids, Lift(uuid)) -
                             primitiveUuids.begin());
}

Type& KnownType(const Smp::Uuid& uuid);

void CheckOpen(const Type& type) {
    if (type.isSealed) {
        Throw("InvalidType", std::string(type.GetName()) + " is in use, so it cannot grow");
    }
}

template <typename Named>
void CheckNew(const Type& type, const std::vector<Named>& all, const std::string& name) {
    CheckOpen(type);
    if (std::ranges::find(all, name, &Named::name) != all.end()) {
        throw Exception<Smp::DuplicateName>(
            &type, std::string(type.GetName()) + " has a `" + name + "` already", {{name}});
    }
}

struct EnumerationType final : Type, virtual pub::IEnumerationType {
    using Type::Type;

    void AddLiteral(Smp::String8 name, Smp::String8 description, Smp::Int32 value) override {
        CheckNew(*this, literals, Utf8(name));
        if (const auto same = std::ranges::find(literals, value, &Literal::value);
            same != literals.end()) {
            throw Exception<pub::DuplicateLiteral>(
                this, "`" + same->name + "` has the value " + std::to_string(value) + " already",
                {{same->name}, {value}});
        }
        literals.push_back({Utf8(name), Utf8(description), value});
    }
};

struct ArrayType final : Type, virtual pub::IArrayType {
    using Type::Type;

    Smp::UInt64 GetSize() const override { return count; }
    const IType* GetItemType() const override { return item; }
};

struct StructureType : Type, virtual pub::IStructureType {
    using Type::Type;

    void AddField(Smp::String8 name, Smp::String8 description, Smp::Uuid id, Smp::Int64 offset,
                  Smp::ViewKind view, bool state, bool input, bool output) override {
        CheckNew(*this, parts, Utf8(name));
        parts.push_back({Utf8(name),
                         Utf8(description),
                         &KnownType(id),
                         static_cast<size_t>(offset),
                         {view, state, input, output}});
    }
};

struct ClassType final : StructureType, virtual pub::IClassType {
    using StructureType::StructureType;
};

class Registry final : public pub::ITypeRegistry {
public:
    Type* GetType(Kind type) const override {
        const auto index = static_cast<size_t>(type);
        return index < primitiveUuids.size() ? GetType(primitiveUuids[index]) : nullptr;
    }

    Type* GetType(Smp::Uuid typeUuid) const override {
        if (const auto found = byUuid.find(typeUuid); found != byUuid.end()) {
            return found->second;
        }
        wit_type_registry_type_def_t def;
        if (!Seek(def, wit_type_registry_get_type, Lower(typeUuid))) {
            return nullptr;
        }
        return byUuid[typeUuid] = &Import(Owned(def));
    }

    pub::IType* AddFloatType(Smp::String8 name, Smp::String8 description, Smp::Uuid typeUuid,
                             double minimum, double maximum, bool minInclusive, bool maxInclusive,
                             Smp::String8 unit, Kind kind) override {
        auto& type = AddNumber(name, description, typeUuid, unit, kind,
                               kind == Kind::PTK_Float32 || kind == Kind::PTK_Float64);
        const auto bound = [](double end) {
            return wit_option_f64_t{std::abs(end) < std::numeric_limits<double>::max(), end};
        };
        type.shape = {WIT_TYPE_REGISTRY_TYPE_KIND_FLOAT,
                      {.float_ = {Lower(PrimitiveType(kind).uuid),
                                  bound(minimum),
                                  bound(maximum),
                                  minInclusive,
                                  maxInclusive,
                                  {}}}};
        return &type;
    }

    pub::IType* AddIntegerType(Smp::String8 name, Smp::String8 description, Smp::Uuid typeUuid,
                               Smp::Int64 minimum, Smp::Int64 maximum, Smp::String8 unit,
                               Kind kind) override {
        auto& type = AddNumber(name, description, typeUuid, unit, kind,
                               kind >= Kind::PTK_Int8 && kind <= Kind::PTK_UInt64);
        // The greatest UInt64 arrives as -1.
        const bool hasMaximum = maximum != INT64_MAX && (kind != Kind::PTK_UInt64 || maximum >= 0);
        type.shape = {WIT_TYPE_REGISTRY_TYPE_KIND_INTEGER,
                      {.integer = {Lower(PrimitiveType(kind).uuid),
                                   {minimum != INT64_MIN, minimum},
                                   {hasMaximum, maximum},
                                   {}}}};
        return &type;
    }

    pub::IEnumerationType* AddEnumerationType(Smp::String8 name, Smp::String8 description,
                                              Smp::Uuid typeUuid, Smp::Int16 memorySize) override {
        Require(memorySize == 1 || memorySize == 2 || memorySize == 4 || memorySize == 8, name,
                "a size of 1, 2, 4 or 8 bytes");
        auto& type = Add<EnumerationType>(name, description, typeUuid,
                                          WIT_TYPE_REGISTRY_TYPE_KIND_ENUMERATION);
        type.kind = Kind::PTK_Int32;
        type.size = static_cast<size_t>(memorySize);
        return &type;
    }

    pub::IArrayType* AddArrayType(Smp::String8 name, Smp::String8 description, Smp::Uuid typeUuid,
                                  Smp::Uuid itemTypeUuid, Smp::Int64 itemSize,
                                  Smp::Int64 arrayCount, bool /*simpleArray*/) override {
        Require(std::in_range<std::uint32_t>(arrayCount) && std::in_range<size_t>(itemSize), name,
                "sizes that fit in memory");
        auto& item = KnownType(itemTypeUuid);
        auto& type = Add<ArrayType>(name, description, typeUuid, WIT_TYPE_REGISTRY_TYPE_KIND_ARRAY);
        type.item = &item;
        type.count = static_cast<std::uint32_t>(arrayCount);
        type.stride = static_cast<size_t>(itemSize);
        return &type;
    }

    pub::IType* AddStringType(Smp::String8 name, Smp::String8 description, Smp::Uuid typeUuid,
                              Smp::Int64 length) override {
        Require(std::in_range<std::uint32_t>(length), name, "a length that fits in memory");
        auto& type = Add<Type>(name, description, typeUuid, WIT_TYPE_REGISTRY_TYPE_KIND_STRING);
        type.kind = Kind::PTK_String8;
        type.shape.val.string = static_cast<std::uint32_t>(length);
        type.size = type.shape.val.string + 1;
        return &type;
    }

    StructureType* AddStructureType(Smp::String8 name, Smp::String8 description,
                                    Smp::Uuid typeUuid) override {
        return &Add<StructureType>(name, description, typeUuid,
                                   WIT_TYPE_REGISTRY_TYPE_KIND_STRUCTURE);
    }

    pub::IClassType* AddClassType(Smp::String8 name, Smp::String8 description, Smp::Uuid typeUuid,
                                  Smp::Uuid baseClassUuid) override {
        const bool hasBase = baseClassUuid != Smp::Uuids::Uuid_Void && baseClassUuid != Smp::Uuid();
        auto* base = hasBase ? &KnownType(baseClassUuid) : nullptr;
        auto& type = Add<ClassType>(name, description, typeUuid, WIT_TYPE_REGISTRY_TYPE_KIND_CLASS);
        type.base = base;
        return &type;
    }

    Type* Added(const Smp::Uuid& uuid) const {
        const auto found = byUuid.find(uuid);
        return found != byUuid.end() && !found->second->isForeign ? found->second : nullptr;
    }

    void SealAll() const {
        for (const auto& type : all) {
            type->Seal();
        }
    }

private:
    static void Require(bool holds, Smp::String8 name, Smp::String8 what) {
        if (!holds) {
            Throw("InvalidType", "`" + Utf8(name) + "` needs " + what);
        }
    }

    template <typename T>
    T& Keep(Smp::String8 name, Smp::String8 description, Smp::Uuid uuid) const {
        return static_cast<T&>(*all.emplace_back(std::make_unique<T>(name, description, uuid)));
    }

    template <typename T>
    T& Add(Smp::String8 name, Smp::String8 description, Smp::Uuid uuid, std::uint8_t tag) {
        if (const auto* earlier = Added(uuid)) {
            throw Exception<pub::TypeAlreadyRegistered>(
                nullptr, Utf8(name) + " has the UUID of " + earlier->GetName(),
                {{Utf8(name)}, {}, {earlier}});
        }
        auto& type = Keep<T>(name, description, uuid);
        type.shape.tag = tag;
        byUuid[uuid] = &type;
        return type;
    }

    Type& AddNumber(Smp::String8 name, Smp::String8 description, Smp::Uuid uuid, Smp::String8 unit,
                    Kind kind, bool suits) {
        if (!suits) {
            throw Exception<pub::InvalidPrimitiveType>(
                nullptr, Utf8(name) + " cannot be built on that primitive",
                {{Utf8(name)}, {static_cast<Smp::Int64>(kind)}});
        }
        auto& type = Add<Type>(name, description, uuid, WIT_TYPE_REGISTRY_TYPE_KIND_PRIMITIVE);
        type.kind = kind;
        type.size = SizeOf(kind);
        type.unit = Utf8(unit);
        return type;
    }

    template <typename T> Type& Foreign(const wit_type_registry_type_def_t& def) const {
        auto& type = Keep<T>(Lift(def.name).c_str(), Lift(def.description).c_str(), Lift(def.uuid));
        type.shape = def.kind;
        type.isSealed = type.isForeign = true;
        return type;
    }

    /// A type of the standard or of another package, laid out as a C compiler would.
    Type& Import(const wit_type_registry_type_def_t& def) const {
        const auto simple = [&](Type& type, Kind kind, size_t size) -> Type& {
            type.kind = kind;
            type.size = size;
            type.Measure();
            return type;
        };
        const auto number = [&](const wit_types_uuid_t& primitive) -> Type& {
            const Kind kind = KindOfPrimitive(primitive);
            return simple(Foreign<Type>(def), kind, SizeOf(kind));
        };
        const auto compound = [&](Type& type, const wit_type_registry_list_part_t& parts) -> Type& {
            for (const auto& [name, description, view, spec] : Items(parts)) {
                type.parts.push_back(
                    {Lift(name),
                     Lift(description),
                     &SealedType(Lift(spec.type)),
                     0,
                     {static_cast<Smp::ViewKind>(view), spec.state, spec.input, spec.output}});
            }
            type.Measure();
            return type;
        };
        const auto& shape = def.kind.val;
        switch (def.kind.tag) {
        case WIT_TYPE_REGISTRY_TYPE_KIND_INTEGER:
            return number(shape.integer.primitive);
        case WIT_TYPE_REGISTRY_TYPE_KIND_FLOAT:
            return number(shape.float_.primitive);
        case WIT_TYPE_REGISTRY_TYPE_KIND_STRING:
            return simple(Foreign<Type>(def), Kind::PTK_String8, shape.string + 1);
        case WIT_TYPE_REGISTRY_TYPE_KIND_ENUMERATION: {
            auto& type = Foreign<EnumerationType>(def);
            for (const auto& [name, description, value] : Items(shape.enumeration)) {
                type.literals.push_back({Lift(name), Lift(description), value});
            }
            return simple(type, Kind::PTK_Int32, sizeof(Smp::Int32));
        }
        case WIT_TYPE_REGISTRY_TYPE_KIND_ARRAY: {
            auto& type = Foreign<ArrayType>(def);
            type.item = &SealedType(Lift(shape.array.item));
            type.count = shape.array.count;
            type.stride = type.item->size;
            return compound(type, {});
        }
        case WIT_TYPE_REGISTRY_TYPE_KIND_STRUCTURE:
            return compound(Foreign<StructureType>(def), shape.structure);
        case WIT_TYPE_REGISTRY_TYPE_KIND_CLASS: {
            auto& type = Foreign<ClassType>(def);
            type.base =
                shape.class_.base.is_some ? &SealedType(Lift(shape.class_.base.val)) : nullptr;
            return compound(type, shape.class_.parts);
        }
        default:
            return number(def.uuid);
        }
    }

    /// Looking up a foreign type adds it.
    mutable std::vector<std::unique_ptr<Type>> all;
    mutable std::map<Smp::Uuid, Type*> byUuid;
};

Registry registry;

Type& KnownType(const Smp::Uuid& uuid) {
    auto* type = registry.GetType(uuid);
    if (type == nullptr) {
        throw Exception<pub::TypeNotRegistered>(nullptr, "no type has the UUID " + ToText(uuid),
                                                {.uuid = uuid});
    }
    return *type;
}

} // namespace

pub::ITypeRegistry& TypeRegistry() { return registry; }

Type& SealedType(const Smp::Uuid& uuid) { return KnownType(uuid).Seal(); }

Type& PrimitiveType(Kind kind) { return KnownType(primitiveUuids.at(static_cast<size_t>(kind))); }

Type& UnnamedArray(const Type& item, std::uint32_t count) {
    const auto brackets = "[" + std::to_string(count) + "]";
    const auto uuid = DerivedUuid(ToText(item.uuid) + brackets);
    if (registry.Added(uuid) == nullptr) {
        registry.AddArrayType((item.GetName() + brackets).c_str(), "", uuid, item.uuid, item.size,
                              count, false);
    }
    return SealedType(uuid);
}

Type& UnnamedStructure(const std::vector<Type::Part>& parts) {
    std::string shape = "structure";
    for (const auto& [name, description, type, offset, flags] : parts) {
        const int bits = static_cast<int>(flags.view) * 8 + (flags.state ? 4 : 0) +
                         (flags.input ? 2 : 0) + (flags.output ? 1 : 0);
        shape += " " + name + " " + ToText(type->uuid) + " " + std::to_string(bits);
    }
    const auto uuid = DerivedUuid(shape);
    if (registry.Added(uuid) == nullptr) {
        registry.AddStructureType("Structure", "", uuid)->parts = parts;
    }
    return SealedType(uuid);
}

void SealTypes() { registry.SealAll(); }

} // namespace wasmp::bridge
