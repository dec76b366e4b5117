#pragma once

#include "Smp/PrimitiveTypes.h"

#include <cstddef>

namespace Smp {

template <typename T> class ICollection;

/// A place in a collection: enough for a range-based `for`.
template <typename T> class CollectionIterator final {
public:
    CollectionIterator(const ICollection<T>& items, size_t place)
        : collection(&items), index(place) {}

    T* operator*() const { return collection->at(index); }
    Bool operator!=(const CollectionIterator& other) const {
        return index != other.index || collection != other.collection;
    }
    CollectionIterator& operator++() {
        ++index;
        return *this;
    }

private:
    const ICollection<T>* collection;
    size_t index;
};

} // namespace Smp
