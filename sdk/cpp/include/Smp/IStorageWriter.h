#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Where an object writes its state to.
class IStorageWriter {
public:
    virtual ~IStorageWriter() noexcept = default;

    /// Appends `size` bytes from `address`.
    virtual void Store(void* address, UInt64 size) = 0;
    /// The breakpoint's name.
    virtual String8 GetStateVectorFileName() const = 0;
    /// A folder for further files. wasmp has none, and gives an empty string.
    virtual String8 GetStateVectorFilePath() const = 0;
};

} // namespace Smp
