#pragma once

#include "Smp/PrimitiveTypes.h"

namespace Smp {

/// Where an object reads its stored state from.
class IStorageReader {
public:
    virtual ~IStorageReader() noexcept = default;

    /// Copies the next `size` bytes to `address`.
    virtual void Restore(void* address, UInt64 size) = 0;
    /// The breakpoint's name.
    virtual String8 GetStateVectorFileName() const = 0;
    /// A folder for further files. wasmp has none, and gives an empty string.
    virtual String8 GetStateVectorFilePath() const = 0;
};

} // namespace Smp
