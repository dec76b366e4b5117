#pragma once

#include "Smp/ICollection.h"
#include "Smp/IObject.h"
#include "Smp/IParameter.h"
#include "Smp/IRequest.h"
#include "Smp/InvalidOperationName.h"
#include "Smp/InvalidParameterCount.h"
#include "Smp/InvalidParameterType.h"
#include "Smp/PrimitiveTypes.h"
#include "Smp/ViewKind.h"

namespace Smp {

/// A published operation.
class IOperation : public virtual IObject {
public:
    ~IOperation() noexcept override = default;

    /// All but the return parameter.
    virtual const ParameterCollection* GetParameters() const = 0;
    /// Null if there is none of this name.
    virtual IParameter* GetParameter(String8 name) const = 0;
    /// Null if it returns nothing.
    virtual IParameter* GetReturnParameter() const = 0;
    /// Who is shown it.
    virtual ViewKind GetView() const = 0;
    /// A request to fill in, and later to give to `DeleteRequest`.
    virtual IRequest* CreateRequest() = 0;
    /// Throws InvalidOperationName, InvalidParameterCount or InvalidParameterType.
    virtual void Invoke(IRequest* request) = 0;
    /// Destroys a request.
    virtual void DeleteRequest(IRequest* request) = 0;
};

using OperationCollection = ICollection<IOperation>;

} // namespace Smp
