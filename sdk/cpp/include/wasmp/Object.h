// The base of the model kit, which is only headers and uses only the standard's interfaces.
#pragma once

#include "Smp/ICollection.h"
#include "Smp/IObject.h"

#include <algorithm>
#include <cstring>
#include <string>
#include <vector>

namespace wasmp {

/// An object that keeps its name, its description and its parent.
class Object : public virtual Smp::IObject {
public:
    Object(Smp::String8 name, Smp::String8 description, Smp::IObject* parent)
        : objectName(name != nullptr ? name : ""),
          objectDescription(description != nullptr ? description : ""), objectParent(parent) {}

    Smp::String8 GetName() const override { return objectName.c_str(); }
    Smp::String8 GetDescription() const override { return objectDescription.c_str(); }
    Smp::IObject* GetParent() const override { return objectParent; }

private:
    std::string objectName;
    std::string objectDescription;
    Smp::IObject* objectParent;
};

/// A collection of objects that it does not own.
template <typename T> class Collection final : public Smp::ICollection<T> {
public:
    explicit Collection(Smp::IObject* parent) : owner(parent) {}

    Smp::String8 GetName() const override { return "Collection"; }
    Smp::String8 GetDescription() const override { return ""; }
    Smp::IObject* GetParent() const override { return owner; }

    T* at(Smp::String8 name) const override {
        const auto found = std::find_if(items.begin(), items.end(), [name](const T* item) {
            return name != nullptr && std::strcmp(item->GetName(), name) == 0;
        });
        return found != items.end() ? *found : nullptr;
    }
    T* at(size_t index) const override { return index < items.size() ? items[index] : nullptr; }
    size_t size() const override { return items.size(); }
    Smp::CollectionIterator<T> begin() const override { return {*this, 0}; }
    Smp::CollectionIterator<T> end() const override { return {*this, items.size()}; }

    /// Appends an object.
    void Add(T* item) { items.push_back(item); }
    /// The index of an object, or the size if it is not there.
    size_t Find(const T* item) const {
        return static_cast<size_t>(std::find(items.begin(), items.end(), item) - items.begin());
    }
    /// Takes out the object at an index.
    void Remove(size_t index) { items.erase(items.begin() + static_cast<std::ptrdiff_t>(index)); }
    /// Takes out all objects.
    void Clear() { items.clear(); }

private:
    Smp::IObject* owner;
    std::vector<T*> items;
};

} // namespace wasmp
