#include "publication.h"

#include "Smp/ISimpleField.h"
#include "Smp/IStructureField.h"
#include "fields.h"

namespace wasmp::bridge {
namespace {

/// A `String8` is a pointer, whose text the simulator could not replace.
bool HoldsPointer(const Type& type) {
    if (type.IsSimple()) {
        return type.IsText() && type.shape.tag == WIT_TYPE_REGISTRY_TYPE_KIND_PRIMITIVE;
    }
    return type.item != nullptr ? HoldsPointer(*type.item)
                                : std::ranges::any_of(type.parts, [](const auto& part) {
                                      return HoldsPointer(*part.type);
                                  });
}

} // namespace

/// The simulator lets an operation replace itself, so each parameter declares it anew.
class Publication::Parameters final : public Smp::Publication::IPublishOperation {
public:
    Parameters(Instance& itsOwner, Operation& its) : owner(itsOwner), operation(its) {}

    void PublishParameter(Text name, Text description, Smp::Uuid typeUuid,
                          Direction direction) override {
        const Parameter next(Utf8(name).c_str(), Utf8(description).c_str(), nullptr,
                             SealedType(typeUuid), direction);
        std::vector<wit_publication_parameter_t> all;
        const auto add = [&](const Parameter& it) {
            all.push_back({Lend(it.GetName()), Lend(it.GetDescription()), Lower(it.GetType()->uuid),
                           static_cast<wit_publication_direction_t>(it.GetDirection())});
        };
        for (const auto& earlier : operation.parameters) {
            add(*earlier);
        }
        add(next);
        owner.Declare(operation, operation.GetView(),
                      {WIT_PUBLICATION_MEMBER_KIND_OPERATION,
                       {.operation = Lend<wit_publication_list_parameter_t>(all)}});
        operation.AddParameter(next.GetName(), next.GetDescription(), *next.GetType(), direction);
    }

private:
    Instance& owner;
    Operation& operation;
};

Publication::Publication(Instance& its, Publication* outer, bool itIsArray)
    : instance(its), parent(outer), isArray(itIsArray), table(its.object) {}

Publication::~Publication() noexcept = default;

void Publication::PublishField(Text name, Text description, void* address, Smp::Uuid typeUuid,
                               View view, bool state, bool input, bool output) {
    auto& type = SealedType(typeUuid);
    if (address == nullptr || type.uuid == Smp::Uuids::Uuid_Void || HoldsPointer(type)) {
        throw Exception<Smp::InvalidFieldType>(
            instance.object,
            "`" + Utf8(name) + "` needs an address, and a type with no Void or String8 in it");
    }
    Add({Utf8(name),
         Utf8(description),
         {view, state, input, output},
         &type,
         CellsOf(type, address)});
}

void Publication::PublishField(Smp::IField* field) {
    const auto* simple = dynamic_cast<Smp::ISimpleField*>(field);
    if (field == nullptr || (field->GetType() == nullptr && simple == nullptr)) {
        throw Exception<Smp::InvalidFieldType>(instance.object, "a field has no type");
    }
    auto& type = field->GetType() != nullptr ? SealedType(field->GetType()->GetUuid())
                                             : PrimitiveType(simple->GetPrimitiveTypeKind());
    Add({Utf8(field->GetName()),
         Utf8(field->GetDescription()),
         {field->GetView(), field->IsState(), field->IsInput(), field->IsOutput()},
         &type,
         CellsOf(type, *field),
         field});
}

void Publication::PublishArray(Text name, Text description, Smp::Int64 count, void* address,
                               Kind type, View view, bool state, bool input, bool output) {
    if (!std::in_range<std::uint32_t>(count)) {
        throw Exception<Smp::InvalidFieldType>(instance.object,
                                               "`" + Utf8(name) + "` cannot have " +
                                                   std::to_string(count) + " items");
    }
    PublishField(name, description, address,
                 UnnamedArray(PrimitiveType(type), static_cast<std::uint32_t>(count)).uuid, view,
                 state, input, output);
}

Smp::IPublication* Publication::PublishArray(Text name, Text description, View view, bool state) {
    return Nest(name, description, {view, state}, true);
}

Smp::IPublication* Publication::PublishStructure(Text name, Text description, View view,
                                                 bool state) {
    return Nest(name, description, {view, state}, false);
}

Smp::IPublication* Publication::Nest(Text name, Text description, Flags flags, bool isInnerArray) {
    auto* inner =
        nested.emplace_back(std::make_unique<Publication>(instance, this, isInnerArray)).get();
    inner->step = isArray ? "[" + std::to_string(entries.size()) + "]" : Utf8(name);
    Add({.name = Utf8(name), .description = Utf8(description), .flags = flags, .inner = inner});
    return inner;
}

void Publication::Add(Entry entry) {
    if (isComplete || !instance.isOpen) {
        throw Exception<Smp::InvalidComponentState>(instance.object,
                                                    "`" + entry.name + "` is published too late");
    }
    if (parent == nullptr && entry.inner == nullptr) {
        Declare(std::move(entry));
    } else {
        entries.push_back(std::move(entry));
    }
}

void Publication::Finish(std::string_view only) {
    for (size_t i = 0; i < entries.size();) {
        if (!only.empty() && entries[i].name != only) {
            ++i;
            continue;
        }
        auto entry = std::move(entries[i]);
        entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(i));
        Complete(entry);
        Declare(std::move(entry));
    }
}

void Publication::Complete(Entry& entry) {
    if (entry.inner == nullptr) {
        return;
    }
    entry.inner->isComplete = true;
    auto cells = std::make_unique<Sequence>();
    std::vector<Type::Part> parts;
    for (auto& child : entry.inner->entries) {
        Complete(child);
        cells->Append(std::move(child.cells), child.type->leaves);
        parts.push_back({child.name, child.description, child.type, 0, child.flags});
    }
    entry.cells = std::move(cells);
    if (!entry.inner->isArray || parts.empty()) {
        entry.type = &UnnamedStructure(parts);
        return;
    }
    // The simulator's items are all alike, so the array has the attributes that any of them has.
    for (const auto& item : parts) {
        if (item.type != parts[0].type) {
            throw Exception<Smp::InvalidFieldType>(nullptr, "the items of `" + entry.name +
                                                                "` differ in type");
        }
        entry.flags.input = entry.flags.input || item.flags.input;
        entry.flags.output = entry.flags.output || item.flags.output;
    }
    entry.type = &UnnamedArray(*parts[0].type, parts.size());
}

void Publication::Watch(FieldPort& port, const Entry& entry, std::uint32_t first) {
    if (entry.field != nullptr) {
        port.Watch(*entry.field, *entry.type, first);
    } else if (entry.inner != nullptr) {
        for (const auto& child : entry.inner->entries) {
            Watch(port, child, std::exchange(first, first + child.type->leaves));
        }
    }
}

void Publication::Declare(Entry entry) {
    const Object named(entry.name.c_str(), entry.description.c_str(), nullptr);
    const auto id = instance.Declare(
        named, entry.flags.view,
        {WIT_PUBLICATION_MEMBER_KIND_FIELD, {.field = FieldSpec(*entry.type, entry.flags)}});
    auto made = std::make_unique<FieldPort>(*entry.type, std::move(entry.cells));
    auto* field = entry.field;
    if (field == nullptr) {
        auto view = MakeField(named.GetName(), named.GetDescription(), instance.object,
                              {entry.type, entry.flags, {id, 0}, made.get()});
        field = view.get();
        made->owned = std::move(view);
    }
    auto& port = instance.Keep(id, field, std::move(made));
    table.fields.Add(field);
    if (entry.flags.state) {
        instance.state.push_back(&port);
    }
    Watch(port, entry, 0);
}

template <typename T, typename I>
T& Publication::Replace(MemberId id, std::unique_ptr<T> member, Collection<I>& all) {
    if (const auto* earlier = all.at(member->GetName())) {
        all.Remove(all.Find(earlier));
    }
    T* kept = member.get();
    callables.push_back(std::move(member));
    all.Add(kept);
    instance.Keep(id, kept, std::make_unique<PortOf<T>>(kept));
    return *kept;
}

Smp::Publication::IPublishOperation* Publication::PublishOperation(Text name, Text description,
                                                                   View view) {
    auto operation =
        std::make_unique<Operation>(Utf8(name).c_str(), description, instance.object, view);
    const auto id = instance.Declare(*operation, view,
                                     {WIT_PUBLICATION_MEMBER_KIND_OPERATION, {.operation = {}}});
    return parameters
        .emplace_back(std::make_unique<Parameters>(
            instance, Replace(id, std::move(operation), table.operations)))
        .get();
}

void Publication::PublishProperty(Text name, Text description, Smp::Uuid typeUuid,
                                  Smp::AccessKind accessKind, View view) {
    auto property = std::make_unique<Property>(Utf8(name).c_str(), description, instance.object,
                                               SealedType(typeUuid), accessKind, view);
    const wit_publication_property_spec_t spec{Lower(typeUuid),
                                               static_cast<wit_publication_access_t>(accessKind)};
    const auto id = instance.Declare(*property, view,
                                     {WIT_PUBLICATION_MEMBER_KIND_PROPERTY, {.property = spec}});
    Replace(id, std::move(property), table.properties);
}

Smp::IField* Publication::Whole() const { return parent->GetField(step.c_str()); }

Smp::IField* Publication::GetField(Text fullName) const {
    const auto path = Utf8(fullName);
    if (path.empty()) {
        return nullptr;
    }
    if (parent != nullptr) {
        return Inside(Whole(), path);
    }
    instance.publication->Finish(path.substr(0, path.find_first_of("./[", 1)));
    return table.FindField(fullName);
}

const Smp::FieldCollection* Publication::GetFields() const {
    if (parent == nullptr) {
        instance.publication->Finish();
        return &table.fields;
    }
    const auto* structure = dynamic_cast<Smp::IStructureField*>(Whole());
    return structure != nullptr ? structure->GetFields() : &table.fields;
}

void Publication::Unpublish() {
    // The simulator cannot forget a member, so each field keeps its last value.
    for (auto* field : *GetFields()) {
        instance.PortAt<FieldPort>(FieldOf(field).member.index).Detach();
    }
    table.fields.Clear();
    table.operations.Clear();
    table.properties.Clear();
}

} // namespace wasmp::bridge
