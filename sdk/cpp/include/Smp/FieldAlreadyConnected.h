#pragma once

#include "Smp/Exception.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

class IDataflowField;
class IField;

/// An output feeds the input already.
class FieldAlreadyConnected : public virtual Exception {
public:
    ~FieldAlreadyConnected() noexcept override = default;

    virtual const IDataflowField* GetSource() const noexcept = 0;
    virtual const IField* GetTarget() const noexcept = 0;
};

} // namespace Smp
