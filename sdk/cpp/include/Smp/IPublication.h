#pragma once

#include "Smp/AccessKind.h"
#include "Smp/DuplicateName.h"
#include "Smp/IField.h"
#include "Smp/IOperation.h"
#include "Smp/IProperty.h"
#include "Smp/IRequest.h"
#include "Smp/InvalidFieldName.h"
#include "Smp/InvalidFieldType.h"
#include "Smp/InvalidObjectName.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/Publication/IPublishOperation.h"
#include "Smp/Publication/ITypeRegistry.h"
#include "Smp/Publication/TypeNotRegistered.h"
#include "Smp/Uuid.h"
#include "Smp/ViewKind.h"

namespace Smp {

/// Receives what one component publishes. A bad name throws InvalidObjectName or DuplicateName.
class IPublication {
public:
    virtual ~IPublication() noexcept = default;

    /// The types that members may have.
    virtual Publication::ITypeRegistry* GetTypeRegistry() const = 0;
    /// A variable of a primitive type, which must stay at its address.
    virtual void PublishField(String8 name, String8 description, Char8* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Bool* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Int8* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Int16* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Int32* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Int64* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, UInt8* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, UInt16* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, UInt32* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, UInt64* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Float32* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    virtual void PublishField(String8 name, String8 description, Float64* address,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    /// A variable of a registered type. Throws TypeNotRegistered, or InvalidFieldType for
    /// `String8`.
    virtual void PublishField(String8 name, String8 description, void* address, Uuid typeUuid,
                              ViewKind view = ViewKind::VK_All, Bool state = true,
                              Bool input = false, Bool output = false) = 0;
    /// A field that the component implements itself.
    virtual void PublishField(IField* field) = 0;
    /// An array of a primitive type.
    virtual void PublishArray(String8 name, String8 description, Int64 count, void* address,
                              PrimitiveTypeKind type, ViewKind view = ViewKind::VK_All,
                              Bool state = true, Bool input = false, Bool output = false) = 0;
    /// An array whose items are then published, in order, to the result.
    virtual IPublication* PublishArray(String8 name, String8 description,
                                       ViewKind view = ViewKind::VK_All, Bool state = true) = 0;
    /// A structure whose parts are then published to the result.
    virtual IPublication* PublishStructure(String8 name, String8 description,
                                           ViewKind view = ViewKind::VK_All, Bool state = true) = 0;
    /// An operation whose parameters are then published to the result. It replaces one of the same
    /// name.
    virtual Publication::IPublishOperation* PublishOperation(String8 name, String8 description,
                                                             ViewKind view = ViewKind::VK_None) = 0;
    /// It replaces one of the same name. Throws TypeNotRegistered.
    virtual void PublishProperty(String8 name, String8 description, Uuid typeUuid,
                                 AccessKind accessKind, ViewKind view = ViewKind::VK_None) = 0;
    /// The field at a path such as `a.b[2]`. If there is none, wasmp gives null; others may throw
    /// InvalidFieldName.
    virtual IField* GetField(String8 fullName) const = 0;
    /// What has been published here.
    virtual const FieldCollection* GetFields() const = 0;
    /// What has been published here.
    virtual const PropertyCollection* GetProperties() const = 0;
    /// What has been published here.
    virtual const OperationCollection* GetOperations() const = 0;
    /// Null if there is no such operation or accessor.
    virtual IRequest* CreateRequest(String8 operationName) = 0;
    /// Destroys a request.
    virtual void DeleteRequest(IRequest* request) = 0;
    /// Gives up every address that was published here.
    virtual void Unpublish() = 0;
};

} // namespace Smp
