#include "types.h"

#include "Smp/IPublication.h"

#include <algorithm>
#include <cstring>

namespace wasmp::bridge {

size_t SizeOf(Kind kind) {
    static constexpr std::array<std::uint8_t, 17> sizes{0, 1, 1, 1, 1, 2, 2, 4,
                                                        4, 8, 8, 4, 8, 8, 8, sizeof(Smp::String8)};
    return sizes.at(static_cast<size_t>(kind));
}

Type::Type(Smp::String8 name, Smp::String8 description, Smp::Uuid id)
    : Object(Utf8(name).c_str(), Utf8(description).c_str(), nullptr), uuid(id) {}

void Type::Publish(Smp::IPublication* receiver, Smp::String8 name, Smp::String8 description,
                   void* address, Smp::ViewKind view, bool state, bool input, bool output) {
    receiver->PublishField(name, description, address, uuid, view, state, input, output);
}

Type& Type::Seal() {
    if (isSealed) {
        return *this;
    }
    auto whole = shape;
    std::vector<wit_type_registry_literal_t> ownLiterals;
    std::vector<wit_type_registry_part_t> ownParts;
    ownLiterals.reserve(literals.size());
    for (const auto& literal : literals) {
        ownLiterals.push_back({Lend(literal.name), Lend(literal.description), literal.value});
    }
    // This also ends the recursion of a type that holds itself, which the simulator then refuses.
    isSealed = true;
    try {
        for (const auto& [name, description, type, offset, flags] : parts) {
            ownParts.push_back({Lend(name), Lend(description),
                                static_cast<wit_types_view_t>(flags.view),
                                FieldSpec(type->Seal(), flags)});
        }
        const auto list = Lend<wit_type_registry_list_part_t>(ownParts);
        switch (shape.tag) {
        case WIT_TYPE_REGISTRY_TYPE_KIND_INTEGER:
            whole.val.integer.unit = Lend(unit);
            break;
        case WIT_TYPE_REGISTRY_TYPE_KIND_FLOAT:
            whole.val.float_.unit = Lend(unit);
            break;
        case WIT_TYPE_REGISTRY_TYPE_KIND_ENUMERATION:
            whole.val.enumeration = Lend<wit_type_registry_list_literal_t>(ownLiterals);
            break;
        case WIT_TYPE_REGISTRY_TYPE_KIND_ARRAY:
            whole.val.array = {Lower(item->Seal().uuid), count};
            break;
        case WIT_TYPE_REGISTRY_TYPE_KIND_STRUCTURE:
            whole.val.structure = list;
            break;
        case WIT_TYPE_REGISTRY_TYPE_KIND_CLASS:
            whole.val.class_ = {
                {base != nullptr, base != nullptr ? Lower(base->Seal().uuid) : wit_types_uuid_t{}},
                list};
            break;
        default:
            break;
        }
        // Two packages from one catalogue both register its types.
        TellAbout({.names = {GetName()}}, wit_type_registry_ensure_type,
                  wit_type_registry_type_def_t{
                      Lower(uuid), Lend(GetName()), Lend(GetDescription()), whole, {}});
    } catch (...) {
        isSealed = false;
        throw;
    }
    Measure();
    return *this;
}

void Type::Measure() {
    if (base != nullptr) {
        parts.insert(parts.begin(), base->parts.begin(), base->parts.end());
    }
    if (item != nullptr) {
        leaves = count * item->leaves;
        elements = 1 + count * item->elements;
        size = count * stride;
        alignment = item->alignment;
    } else if (IsSimple()) {
        alignment = shape.tag == WIT_TYPE_REGISTRY_TYPE_KIND_STRING ? 1 : std::max<size_t>(size, 1);
        leaves = uuid == Smp::Uuids::Uuid_Void ? 0 : 1;
    } else {
        const auto aligned = [](size_t place, size_t step) {
            return (place + step - 1) / step * step;
        };
        leaves = 0;
        for (auto& part : parts) {
            leaves += part.type->leaves;
            elements += part.type->elements;
            if (isForeign) {
                part.offset = aligned(size, part.type->alignment);
            }
            size = std::max(size, part.offset + part.type->size);
            alignment = std::max(alignment, part.type->alignment);
        }
        size = aligned(size, alignment);
    }
}

Type::Place Type::Locate(std::uint32_t leaf) const {
    Place place{this, 0};
    while (!place.type->IsSimple()) {
        const Type& outer = *place.type;
        if (outer.item != nullptr) {
            place = {outer.item, place.offset + leaf / outer.item->leaves * outer.stride};
            leaf %= outer.item->leaves;
            continue;
        }
        auto part = outer.parts.begin();
        for (; leaf >= part->type->leaves; ++part) {
            leaf -= part->type->leaves;
        }
        place = {part->type, place.offset + part->offset};
    }
    return place;
}

void Type::ForEachLeaf(const std::string& path,
                       const std::function<void(const std::string&, const Type&)>& visit) const {
    if (IsSimple() && leaves != 0) {
        visit(path, *this);
    }
    for (std::uint32_t i = 0; i < count; ++i) {
        item->ForEachLeaf(path + "[" + std::to_string(i) + "]", visit);
    }
    for (const auto& part : parts) {
        part.type->ForEachLeaf(path + "." + part.name, visit);
    }
}

Smp::AnySimple Type::Load(const void* address) const {
    if (shape.tag == WIT_TYPE_REGISTRY_TYPE_KIND_STRING) {
        const auto* text = static_cast<const char*>(address);
        return {kind, std::string(text, strnlen(text, shape.val.string)).c_str()};
    }
    if (IsText()) {
        return {kind, *static_cast<const Smp::String8*>(address)};
    }
    Smp::AnySimple any(kind);
    any.value.int64Value = 0;
    std::memcpy(&any.value, address, size);
    // A narrow enumeration is signed if it has a negative literal.
    if (size < sizeof(Smp::Int32) &&
        std::ranges::any_of(literals, [](const Literal& it) { return it.value < 0; })) {
        const auto spare = 32 - 8 * size;
        any.value.int32Value = any.value.int32Value << spare >> spare;
    }
    return any;
}

void Type::Store(void* address, const Smp::AnySimple& value) const {
    if (shape.tag == WIT_TYPE_REGISTRY_TYPE_KIND_STRING) {
        auto* text = static_cast<char*>(address);
        std::strncpy(text, value.value.string8Value != nullptr ? value.value.string8Value : "",
                     shape.val.string);
        text[shape.val.string] = '\0';
    } else if (shape.tag == WIT_TYPE_REGISTRY_TYPE_KIND_ENUMERATION) {
        const Smp::Int64 wide = value.value.int32Value;
        std::memcpy(address, &wide, size);
    } else {
        std::memcpy(address, &value.value, size);
    }
}

bool Type::Admits(const Smp::AnySimple& value) const {
    switch (shape.tag) {
    case WIT_TYPE_REGISTRY_TYPE_KIND_INTEGER: {
        const auto& range = shape.val.integer;
        if (kind == Kind::PTK_UInt64 && value.value.int64Value < 0) {
            return !range.maximum.is_some;
        }
        const Smp::Int64 number = value;
        return (!range.minimum.is_some || number >= range.minimum.val) &&
               (!range.maximum.is_some || number <= range.maximum.val);
    }
    case WIT_TYPE_REGISTRY_TYPE_KIND_FLOAT: {
        const auto& [primitive, low, high, hasLow, hasHigh, noUnit] = shape.val.float_;
        const Smp::Float64 number = value;
        return (!low.is_some || number > low.val || (hasLow && number == low.val)) &&
               (!high.is_some || number < high.val || (hasHigh && number == high.val));
    }
    case WIT_TYPE_REGISTRY_TYPE_KIND_ENUMERATION:
        return std::ranges::find(literals, value.value.int32Value, &Literal::value) !=
               literals.end();
    case WIT_TYPE_REGISTRY_TYPE_KIND_STRING:
        return Utf8(value.value.string8Value).size() <= shape.val.string;
    default:
        return true;
    }
}

} // namespace wasmp::bridge
