#include "calls.h"

#include "fields.h"
#include "wasmp/Proxy.h"

namespace wasmp::bridge {
namespace {

class Request final : public Smp::IRequest {
public:
    explicit Request(SharedSignature its) : signature(std::move(its)) {
        values.reserve(signature->slots.size());
        for (const auto& slot : signature->slots) {
            values.emplace_back(slot.type->kind).value.int64Value = 0;
        }
    }

    Smp::String8 GetOperationName() const override { return signature->name.c_str(); }
    Smp::Int32 GetParameterCount() const override {
        return static_cast<Smp::Int32>(signature->parameters.size());
    }

    Smp::Int32 GetParameterIndex(Smp::String8 parameterName) const override {
        if (signature->isSetter && GetParameterCount() == 1) {
            return 0;
        }
        // Names are mostly asked for in order, so the search starts where the last one ended.
        const auto& slots = signature->slots;
        for (size_t tried = 0; parameterName != nullptr && tried < slots.size(); ++tried) {
            if (const auto& slot = slots[next++ % slots.size()]; slot.name == parameterName) {
                return slot.index;
            }
        }
        return -1;
    }

    Smp::AnySimple GetParameterValue(Smp::Int32 index) const override {
        return values[Place(index)];
    }
    Smp::AnySimple GetReturnValue() const override { return values[ResultPlace()]; }

    void SetParameterValue(Smp::Int32 index, Smp::AnySimple value) override {
        const auto& [name, type, direction, same] = signature->slots[Place(index)];
        if (value.type != type->kind) {
            throw Exception<Smp::InvalidAnyType>(
                nullptr, "`" + name + "` is a " + type->GetName(),
                {.numbers = {static_cast<int>(value.type), static_cast<int>(type->kind)}});
        }
        if (!type->Admits(value)) {
            throw Exception<Smp::InvalidParameterValue>(
                nullptr, "`" + name + "` is out of the range of " + type->GetName(),
                {.names = {name}, .value = value});
        }
        values[Place(index)] = std::move(value);
    }

    void SetReturnValue(Smp::AnySimple value) override {
        const auto* type = signature->slots[ResultPlace()].type;
        if (value.type != type->kind || !type->Admits(value)) {
            throw Exception<Smp::InvalidReturnValue>(
                nullptr, "`" + signature->name + "` must return a " + type->GetName(),
                {.names = {signature->name}, .value = value});
        }
        values[ResultPlace()] = std::move(value);
    }

private:
    size_t Place(Smp::Int32 index) const {
        if (index < 0 || index >= GetParameterCount()) {
            throw Exception<Smp::InvalidParameterIndex>(
                nullptr, "`" + signature->name + "` has no parameter " + std::to_string(index),
                {{signature->name}, {index, GetParameterCount()}});
        }
        return signature->parameters[index];
    }

    size_t ResultPlace() const {
        if (!signature->result) {
            throw Exception<Smp::VoidOperation>(
                nullptr, "`" + signature->name + "` returns no simple value", {{signature->name}});
        }
        return *signature->result;
    }

    SharedSignature signature;
    Leaves values;
    mutable size_t next = 0;
};

Smp::IDynamicInvocation& Invoker(Smp::IObject* component) {
    auto* invoker = dynamic_cast<Smp::IDynamicInvocation*>(component);
    if (invoker == nullptr) {
        Throw("NoDynamicInvocation", "the component does not implement IDynamicInvocation");
    }
    return *invoker;
}

} // namespace

void Signature::Add(const std::string& parameter, const Type& type, Direction direction) {
    const bool isReturned = direction == Direction::PDK_Return;
    type.ForEachLeaf(isReturned ? Arguments::result : parameter,
                     [&](const std::string& path, const Type& leaf) {
                         if (isReturned && type.IsSimple()) {
                             result = slots.size();
                             slots.push_back({path, &leaf, direction, -1});
                         } else {
                             parameters.push_back(slots.size());
                             slots.push_back({path, &leaf, direction,
                                              static_cast<Smp::Int32>(parameters.size() - 1)});
                         }
                     });
}

Leaves Signature::Collect(const Smp::IRequest& request, Way way) const {
    Leaves leaves;
    for (const auto& slot : slots) {
        if (Travels(slot.direction, way)) {
            leaves.push_back(slot.index < 0 ? request.GetReturnValue()
                                            : request.GetParameterValue(slot.index));
        }
    }
    return leaves;
}

void Signature::Fill(Smp::IRequest& request, Way way, Leaves leaves) const {
    size_t next = 0;
    for (const auto& slot : slots) {
        if (Travels(slot.direction, way)) {
            auto& value = leaves.at(next++);
            slot.index < 0 ? request.SetReturnValue(std::move(value))
                           : request.SetParameterValue(slot.index, std::move(value));
        }
    }
}

void Signature::Check(const Smp::IObject* sender, const Smp::IRequest* request) const {
    const auto asked = request != nullptr ? Utf8(request->GetOperationName()) : "";
    if (request == nullptr || asked != name) {
        throw Exception<Smp::InvalidOperationName>(sender, "the request is for `" + asked + "`",
                                                   {{asked}});
    }
    const auto count = static_cast<Smp::Int64>(parameters.size());
    if (request->GetParameterCount() != count) {
        throw Exception<Smp::InvalidParameterCount>(
            sender, "`" + name + "` has " + std::to_string(count) + " parameters",
            {{name}, {count, request->GetParameterCount()}});
    }
}

Smp::IRequest* NewRequest(SharedSignature signature) {
    return signature ? new Request(std::move(signature)) : nullptr;
}

Leaves Call(Smp::IObject* component, const SharedSignature& signature, Leaves arguments) {
    auto& invoker = Invoker(component);
    const auto run = [&](Smp::IRequest& request) {
        signature->Fill(request, Way::There, std::move(arguments));
        invoker.Invoke(&request);
        return signature->Collect(request, Way::Back);
    };
    // A component may know only its own requests, or leave them to the simulator.
    const auto release = [&](Smp::IRequest* request) { invoker.DeleteRequest(request); };
    const std::unique_ptr<Smp::IRequest, decltype(release)> own(
        invoker.CreateRequest(signature->name.c_str()), release);
    if (own) {
        return run(*own);
    }
    Request request(signature);
    return run(request);
}

Operation::Operation(Smp::String8 name, Smp::String8 description, Smp::IObject* parent,
                     Smp::ViewKind itsView)
    : Object(name, description, parent), signature(std::make_shared<Signature>(name)),
      view(itsView) {}

void Operation::AddParameter(Smp::String8 name, Smp::String8 description, Type& type,
                             Direction direction) {
    auto* parameter =
        parameters
            .emplace_back(std::make_unique<Parameter>(name, description, this, type, direction))
            .get();
    if (direction == Direction::PDK_Return) {
        result = parameter;
    } else {
        listed.Add(parameter);
    }
    // Requests that are out there keep the one that they were made with.
    auto longer = std::make_shared<Signature>(*signature);
    longer->Add(name, type, direction);
    signature = longer;
}

void Operation::Invoke(Smp::IRequest* request) {
    signature->Check(this, request);
    Invoker(GetParent()).Invoke(request);
}

Property::Property(Smp::String8 name, Smp::String8 description, Smp::IObject* parent, Type& itsType,
                   Smp::AccessKind itsAccess, Smp::ViewKind itsView)
    : Object(name, description, parent), type(itsType), access(itsAccess), view(itsView) {
    const auto accessor = [&](const std::string& prefix, Direction direction) {
        auto signature = std::make_shared<Signature>(prefix + name);
        signature->Add(name, type, direction);
        signature->isSetter = direction == Direction::PDK_In;
        return signature;
    };
    getter =
        access != Smp::AccessKind::AK_WriteOnly ? accessor("get_", Direction::PDK_Return) : nullptr;
    setter = access != Smp::AccessKind::AK_ReadOnly ? accessor("set_", Direction::PDK_In) : nullptr;
}

SharedSignature Property::Usable(const SharedSignature& accessor) const {
    if (!accessor) {
        throw Exception<>("InvalidAccess", "", this,
                          getter ? "it is read-only" : "it is write-only");
    }
    if (!type.IsSimple()) {
        throw Exception<Smp::InvalidAnyType>(this, "it is not simple, so it needs a request");
    }
    return accessor;
}

Smp::AnySimple Property::GetValue() const { return Call(GetParent(), Usable(getter), {}).at(0); }

void Property::SetValue(Smp::AnySimple value) { Call(GetParent(), Usable(setter), {value}); }

Smp::IField* Table::FindField(Smp::String8 path) const {
    const auto text = Utf8(path);
    if (auto* whole = fields.at(text.c_str())) {
        return whole;
    }
    const auto name = text.substr(0, text.find_first_of("./["));
    return Inside(fields.at(name.c_str()), std::string_view(text).substr(name.size()));
}

SharedSignature Table::FindSignature(Smp::String8 name) const {
    if (const auto* operation = dynamic_cast<Operation*>(operations.at(name))) {
        return operation->signature;
    }
    const std::string_view text = name != nullptr ? name : "";
    const bool isGetter = text.starts_with("get_");
    const auto* property = isGetter || text.starts_with("set_")
                               ? dynamic_cast<Property*>(properties.at(name + 4))
                               : nullptr;
    if (property == nullptr) {
        return nullptr;
    }
    return isGetter ? property->getter : property->setter;
}

void Flatten(const Type& type, const void* address, Leaves& leaves) {
    for (std::uint32_t leaf = 0; leaf < type.leaves; ++leaf) {
        const auto place = type.Locate(leaf);
        leaves.push_back(place.type->Load(static_cast<const std::byte*>(address) + place.offset));
    }
}

void Unflatten(const Type& type, void* address, std::span<const Smp::AnySimple>& leaves) {
    for (std::uint32_t leaf = 0; leaf < type.leaves; ++leaf) {
        const auto place = type.Locate(leaf);
        if (leaves.empty() || leaves.front().type != place.type->kind) {
            throw Exception<Smp::InvalidParameterType>(nullptr, std::string("a value is not a ") +
                                                                    type.GetName());
        }
        place.type->Store(static_cast<std::byte*>(address) + place.offset, leaves.front());
        leaves = leaves.subspan(1);
    }
}

} // namespace wasmp::bridge

void wasmp::Arguments::Get(Smp::String8 name, Value variable) {
    const auto& type = bridge::SealedType(variable.type);
    auto& leaves = kept.emplace_back();
    type.ForEachLeaf(name, [&](const std::string& path, const bridge::Type&) {
        leaves.push_back(path == result
                             ? request.GetReturnValue()
                             : request.GetParameterValue(request.GetParameterIndex(path.c_str())));
    });
    std::span<const Smp::AnySimple> rest = leaves;
    bridge::Unflatten(type, const_cast<void*>(variable.address), rest);
}

void wasmp::Arguments::Set(Smp::String8 name, Value variable) {
    const auto& type = bridge::SealedType(variable.type);
    bridge::Leaves leaves;
    bridge::Flatten(type, variable.address, leaves);
    auto next = leaves.begin();
    type.ForEachLeaf(name, [&](const std::string& path, const bridge::Type&) {
        path == result
            ? request.SetReturnValue(*next++)
            : request.SetParameterValue(request.GetParameterIndex(path.c_str()), *next++);
    });
}
