#pragma once

#include "Smp/CannotRestore.h"
#include "Smp/CannotStore.h"
#include "Smp/IObject.h"
#include "Smp/IStorageReader.h"
#include "Smp/IStorageWriter.h"
#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// An object that puts state of its own into breakpoints.
class IPersist : public virtual IObject {
public:
    ~IPersist() noexcept override = default;

    /// Reads back what `Store` wrote. Throws CannotRestore.
    virtual void Restore(IStorageReader* reader) = 0;
    /// Throws CannotStore.
    virtual void Store(IStorageWriter* writer) = 0;
};

} // namespace Smp
