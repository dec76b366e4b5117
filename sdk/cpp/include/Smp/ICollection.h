#pragma once

#include "Smp/CollectionIterator.h"
#include "Smp/IObject.h"

#include <functional>
#include <memory>

namespace Smp {

/// Objects in order, to be read.
template <typename T> class ICollection : public virtual IObject {
public:
    using iterator = CollectionIterator<T>;
    using const_iterator = CollectionIterator<T>;

    /// Null if there is none of this name.
    virtual T* at(String8 name) const = 0;
    /// Null past the end.
    virtual T* at(size_t index) const = 0;
    virtual size_t size() const = 0;
    virtual const_iterator begin() const = 0;
    virtual const_iterator end() const = 0;
};

} // namespace Smp
