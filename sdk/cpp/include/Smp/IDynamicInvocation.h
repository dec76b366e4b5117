#pragma once

#include "Smp/IComponent.h"
#include "Smp/IOperation.h"
#include "Smp/IProperty.h"
#include "Smp/IRequest.h"
#include "Smp/InvalidOperationName.h"
#include "Smp/InvalidParameterCount.h"
#include "Smp/InvalidParameterType.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// A component whose operations and properties can be called by name.
class IDynamicInvocation : public virtual IComponent {
public:
    ~IDynamicInvocation() noexcept override = default;

    /// Null if there is no such operation.
    virtual IRequest* CreateRequest(String8 operationName) = 0;
    /// Throws InvalidOperationName, InvalidParameterCount or InvalidParameterType.
    virtual void Invoke(IRequest* request) = 0;
    /// Destroys a request.
    virtual void DeleteRequest(IRequest* request) = 0;
    /// What it has published.
    virtual const PropertyCollection* GetProperties() const = 0;
    /// What it has published.
    virtual const OperationCollection* GetOperations() const = 0;
};

} // namespace Smp
