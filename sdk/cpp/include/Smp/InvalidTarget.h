#pragma once

#include "Smp/Exception.h"
#include "Smp/IField.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

class IDataflowField;

/// An output cannot feed a field.
class InvalidTarget : public virtual Exception {
public:
    ~InvalidTarget() noexcept override = default;

    virtual const IDataflowField* GetSource() const noexcept = 0;
    virtual const IField* GetTarget() const noexcept = 0;
};

} // namespace Smp
