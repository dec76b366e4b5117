#pragma once

#include "Smp/FieldAlreadyConnected.h"
#include "Smp/IField.h"
#include "Smp/InvalidTarget.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An output that sends its value to inputs.
class IDataflowField : public virtual IField {
public:
    ~IDataflowField() noexcept override = default;

    /// Links it to an input, and pushes once. Throws FieldAlreadyConnected or InvalidTarget.
    virtual void Connect(IField* target) = 0;
    /// Sends its value along all its links.
    virtual void Push() = 0;
};

} // namespace Smp
