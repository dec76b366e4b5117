#pragma once

#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IArrayType.h"
#include "Smp/Publication/IClassType.h"
#include "Smp/Publication/IEnumerationType.h"
#include "Smp/Publication/IStructureType.h"
#include "Smp/Publication/IType.h"
#include "Smp/Publication/InvalidPrimitiveType.h"
#include "Smp/Publication/TypeAlreadyRegistered.h"
#include "Smp/Uuid.h"

namespace Smp {
namespace Publication {

/// The types of fields, parameters and properties. Adding a UUID twice throws
/// TypeAlreadyRegistered.
class ITypeRegistry {
public:
    virtual ~ITypeRegistry() noexcept = default;

    /// A primitive type.
    virtual IType* GetType(PrimitiveTypeKind type) const = 0;
    /// Null if there is none with this UUID.
    virtual IType* GetType(Uuid typeUuid) const = 0;
    /// A float with a range. Throws InvalidPrimitiveType.
    virtual IType* AddFloatType(String8 name, String8 description, Uuid typeUuid, Float64 minimum,
                                Float64 maximum, Bool minInclusive, Bool maxInclusive, String8 unit,
                                PrimitiveTypeKind type = PrimitiveTypeKind::PTK_Float64) = 0;
    /// An integer with a range that includes both ends. Throws InvalidPrimitiveType.
    virtual IType* AddIntegerType(String8 name, String8 description, Uuid typeUuid, Int64 minimum,
                                  Int64 maximum, String8 unit,
                                  PrimitiveTypeKind type = PrimitiveTypeKind::PTK_Int32) = 0;
    /// An enumeration whose variables have `memorySize` bytes.
    virtual IEnumerationType* AddEnumerationType(String8 name, String8 description, Uuid typeUuid,
                                                 Int16 memorySize) = 0;
    /// An array with `itemSize` bytes from one item to the next.
    virtual IArrayType* AddArrayType(String8 name, String8 description, Uuid typeUuid,
                                     Uuid itemTypeUuid, Int64 itemSize, Int64 arrayCount,
                                     Bool simpleArray = false) = 0;
    /// Text whose variables have room for `length` characters and a terminator.
    virtual IType* AddStringType(String8 name, String8 description, Uuid typeUuid,
                                 Int64 length) = 0;
    /// A structure, to which to add fields.
    virtual IStructureType* AddStructureType(String8 name, String8 description, Uuid typeUuid) = 0;
    /// A class, to which to add fields. With no base, give `Uuid_Void`.
    virtual IClassType* AddClassType(String8 name, String8 description, Uuid typeUuid,
                                     Uuid baseClassUuid) = 0;
};

} // namespace Publication
} // namespace Smp
