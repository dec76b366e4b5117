// Operations, properties and requests, of this package's components and of others.
#pragma once

#include "Smp/IDynamicInvocation.h"
#include "types.h"

#include <memory>

namespace wasmp::bridge {

using Direction = Smp::Publication::ParameterDirectionKind;

/// The two ways of a call: with its in and in-out values, and back with the others and the in-out.
enum class Way : std::uint8_t { There, Back };

inline bool Travels(Direction direction, Way way) {
    return direction == Direction::PDK_InOut ||
           (direction == Direction::PDK_In) == (way == Way::There);
}

/// The leaves of a call's parameters. Those of a result that is not simple count as parameters.
struct Signature {
    struct Slot {
        std::string name;
        const Type* type;
        Direction direction;
        /// Its index in a request, or -1 for the return value.
        Smp::Int32 index;
    };

    void Add(const std::string& parameter, const Type& type, Direction direction);
    /// Between any request and the leaves that cross the boundary.
    Leaves Collect(const Smp::IRequest& request, Way way) const;
    void Fill(Smp::IRequest& request, Way way, Leaves leaves) const;
    /// Throws unless a request has this name and this many parameters.
    void Check(const Smp::IObject* sender, const Smp::IRequest* request) const;

    std::string name;
    std::vector<Slot> slots;
    /// The places in `slots` of the parameters, and of the return value.
    std::vector<size_t> parameters;
    std::optional<size_t> result;
    /// A setter's one parameter answers to any name, as kits differ in what they call it.
    bool isSetter = false;
};

using SharedSignature = std::shared_ptr<const Signature>;

/// The caller must delete it.
Smp::IRequest* NewRequest(SharedSignature signature);

/// Calls a component through its `IDynamicInvocation`.
Leaves Call(Smp::IObject* component, const SharedSignature& signature, Leaves arguments);

class Parameter final : public Object, public virtual Smp::IParameter {
public:
    Parameter(Smp::String8 name, Smp::String8 description, Smp::IObject* parent, Type& itsType,
              Direction itsDirection)
        : Object(name, description, parent), type(itsType), direction(itsDirection) {}

    Type* GetType() const override { return &type; }
    Direction GetDirection() const override { return direction; }

private:
    Type& type;
    Direction direction;
};

class Operation final : public Object, public virtual Smp::IOperation {
public:
    Operation(Smp::String8 name, Smp::String8 description, Smp::IObject* parent,
              Smp::ViewKind itsView);

    void AddParameter(Smp::String8 name, Smp::String8 description, Type& type, Direction direction);

    const Smp::ParameterCollection* GetParameters() const override { return &listed; }
    Smp::IParameter* GetParameter(Smp::String8 name) const override { return listed.at(name); }
    Smp::IParameter* GetReturnParameter() const override { return result; }
    Smp::ViewKind GetView() const override { return view; }
    Smp::IRequest* CreateRequest() override { return NewRequest(signature); }
    void Invoke(Smp::IRequest* request) override;
    void DeleteRequest(Smp::IRequest* request) override { delete request; }

    std::vector<std::unique_ptr<Parameter>> parameters;
    SharedSignature signature;

private:
    Smp::ViewKind view;
    Collection<Smp::IParameter> listed{this};
    Smp::IParameter* result = nullptr;
};

class Property final : public Object, public virtual Smp::IProperty {
public:
    Property(Smp::String8 name, Smp::String8 description, Smp::IObject* parent, Type& itsType,
             Smp::AccessKind itsAccess, Smp::ViewKind itsView);

    Type* GetType() const override { return &type; }
    Smp::AccessKind GetAccess() const override { return access; }
    Smp::ViewKind GetView() const override { return view; }
    Smp::AnySimple GetValue() const override;
    void SetValue(Smp::AnySimple value) override;

    /// Null where the access forbids it.
    SharedSignature getter;
    SharedSignature setter;

private:
    SharedSignature Usable(const SharedSignature& accessor) const;

    Type& type;
    Smp::AccessKind access;
    Smp::ViewKind view;
};

/// What a component has published, by name.
struct Table {
    explicit Table(Smp::IObject* owner) : fields(owner), operations(owner), properties(owner) {}

    Smp::IField* FindField(Smp::String8 path) const;
    /// That of an operation or an accessor, or null.
    SharedSignature FindSignature(Smp::String8 name) const;

    Collection<Smp::IField> fields;
    Collection<Smp::IOperation> operations;
    Collection<Smp::IProperty> properties;
};

/// The leaves of a variable, appended, and the reverse, which takes them from the front.
void Flatten(const Type& type, const void* address, Leaves& leaves);
void Unflatten(const Type& type, void* address, std::span<const Smp::AnySimple>& leaves);

} // namespace wasmp::bridge
