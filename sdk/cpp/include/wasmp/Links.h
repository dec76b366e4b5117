// Containers and references. Each lists itself with the component that it is given.
#pragma once

#include "wasmp/Members.h"

#include <vector>

namespace wasmp {

/// What a container and a reference share: components with the interface `T`, between bounds.
template <typename I, typename T> class Holder : public Member<I> {
public:
    /// An `upper` of -1 means no limit.
    Holder(Smp::String8 name, Smp::String8 description, Component* parent, Smp::Int64 lower = 0,
           Smp::Int64 upper = -1)
        : Member<I>(name, description, parent), fewest(lower), most(upper) {}

    auto begin() const { return typed.begin(); }
    auto end() const { return typed.end(); }
    size_t size() const { return typed.size(); }
    bool empty() const { return typed.empty(); }
    /// Throws `std::out_of_range` past the end.
    T* at(size_t index) const { return typed.at(index); }

    const Smp::ComponentCollection* GetComponents() const override { return &components; }
    Smp::IComponent* GetComponent(Smp::String8 name) const override { return components.at(name); }
    Smp::Int64 GetCount() const override { return static_cast<Smp::Int64>(typed.size()); }
    Smp::Int64 GetUpper() const override { return most; }
    Smp::Int64 GetLower() const override { return fewest; }

protected:
    template <typename Full> void Insert(Smp::IComponent* component) {
        auto* item = dynamic_cast<T*>(component);
        if (item == nullptr) {
            throw Exception<Smp::InvalidObjectType>(this, "it takes only " + ClassName(typeid(T)),
                                                    {{}, {}, {component}});
        }
        if (GetCount() == most) {
            throw Exception<Full>(this, "it holds at most " + std::to_string(most),
                                  {{this->GetName()}, {most}});
        }
        components.Add(component);
        typed.push_back(item);
    }

    template <typename Absent, typename Needed> void Erase(Smp::IComponent* component) {
        const size_t index = components.Find(component);
        const Details details{{this->GetName()}, {fewest}, {component}};
        if (index == typed.size()) {
            throw Exception<Absent>(this, "it does not hold that component", details);
        }
        if (GetCount() <= fewest) {
            throw Exception<Needed>(this, "it holds at least " + std::to_string(fewest), details);
        }
        components.Remove(index);
        typed.erase(typed.begin() + static_cast<std::ptrdiff_t>(index));
    }

private:
    Smp::Int64 fewest;
    Smp::Int64 most;
    Collection<Smp::IComponent> components{this};
    std::vector<T*> typed;
};

/// Owns children with the interface `T`.
template <typename T = Smp::IComponent> class Container final : public Holder<Smp::IContainer, T> {
public:
    using Holder<Smp::IContainer, T>::Holder;

    ~Container() noexcept override {
        for (auto* child : *this->GetComponents()) {
            delete child;
        }
    }

    void AddComponent(Smp::IComponent* component) override {
        if (component != nullptr && this->GetComponent(component->GetName()) != nullptr) {
            const std::string name = component->GetName();
            throw Exception<Smp::DuplicateName>(this, "it holds a `" + name + "` already",
                                                {{name}});
        }
        this->template Insert<Smp::ContainerFull>(component);
    }

    void DeleteComponent(Smp::IComponent* component) override {
        this->template Erase<Smp::NotContained, Smp::CannotDelete>(component);
        if (component->GetState() == Smp::ComponentStateKind::CSK_Connected) {
            component->Disconnect();
        }
        delete component;
    }
};

/// Points at components with the interface `T`.
template <typename T = Smp::IComponent> class Reference final : public Holder<Smp::IReference, T> {
public:
    using Holder<Smp::IReference, T>::Holder;

    void AddComponent(Smp::IComponent* component) override {
        this->template Insert<Smp::ReferenceFull>(component);
    }
    void RemoveComponent(Smp::IComponent* component) override {
        this->template Erase<Smp::NotReferenced, Smp::CannotRemove>(component);
    }
};

} // namespace wasmp
