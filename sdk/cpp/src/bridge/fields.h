// `IField` and its kin, for the fields that a model has not implemented itself.
#pragma once

#include "Smp/IField.h"
#include "types.h"

#include <memory>

namespace wasmp::bridge {

class FieldPort;

/// A field, or an item or a part of one.
struct FieldSite {
    const Type* type;
    Flags flags;
    FieldId id{};
    /// Null in another package.
    FieldPort* port = nullptr;
    std::uint32_t firstLeaf = 0;
    /// Whether this is not the field, but an input that the model's own field is to push to.
    bool isRelay = false;
};

/// An object with the interfaces that the type and the flags call for.
std::unique_ptr<Smp::IField> MakeField(Smp::String8 name, Smp::String8 description,
                                       Smp::IObject* parent, const FieldSite& site);

/// What lies at a path such as `a[2].b` or `[2]` inside any field, or null.
Smp::IField* Inside(Smp::IField* field, std::string_view path);

} // namespace wasmp::bridge
