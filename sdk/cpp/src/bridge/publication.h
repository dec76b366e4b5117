// `IPublication`.
#pragma once

#include "Smp/IPublication.h"
#include "calls.h"
#include "instance.h"

namespace wasmp::bridge {

/// Receives the members of a component, or the items or parts of one of its fields.
class Publication final : public Smp::IPublication {
    using Text = Smp::String8;
    using View = Smp::ViewKind;

public:
    explicit Publication(Instance& its, Publication* outer = nullptr, bool itIsArray = false);
    ~Publication() noexcept override;

    /// Declares the arrays and structures that were still being filled in: one, or all.
    void Finish(std::string_view only = {});

    Smp::Publication::ITypeRegistry* GetTypeRegistry() const override { return &TypeRegistry(); }

#define WASMP_PUBLISH_PRIMITIVE(T)                                                                 \
    void PublishField(Text name, Text description, Smp::T* address, View view, bool state,         \
                      bool input, bool output) override {                                          \
        PublishField(name, description, address, Smp::Uuids::Uuid_##T, view, state, input,         \
                     output);                                                                      \
    }
    WASMP_PUBLISH_PRIMITIVE(Char8)
    WASMP_PUBLISH_PRIMITIVE(Bool)
    WASMP_PUBLISH_PRIMITIVE(Int8)
    WASMP_PUBLISH_PRIMITIVE(Int16)
    WASMP_PUBLISH_PRIMITIVE(Int32)
    WASMP_PUBLISH_PRIMITIVE(Int64)
    WASMP_PUBLISH_PRIMITIVE(UInt8)
    WASMP_PUBLISH_PRIMITIVE(UInt16)
    WASMP_PUBLISH_PRIMITIVE(UInt32)
    WASMP_PUBLISH_PRIMITIVE(UInt64)
    WASMP_PUBLISH_PRIMITIVE(Float32)
    WASMP_PUBLISH_PRIMITIVE(Float64)
#undef WASMP_PUBLISH_PRIMITIVE

    void PublishField(Text name, Text description, void* address, Smp::Uuid typeUuid, View view,
                      bool state, bool input, bool output) override;
    void PublishField(Smp::IField* field) override;
    void PublishArray(Text name, Text description, Smp::Int64 count, void* address, Kind type,
                      View view, bool state, bool input, bool output) override;
    IPublication* PublishArray(Text name, Text description, View view, bool state) override;
    IPublication* PublishStructure(Text name, Text description, View view, bool state) override;
    Smp::Publication::IPublishOperation* PublishOperation(Text name, Text description,
                                                          View view) override;
    void PublishProperty(Text name, Text description, Smp::Uuid typeUuid,
                         Smp::AccessKind accessKind, View view) override;

    Smp::IField* GetField(Text fullName) const override;
    const Smp::FieldCollection* GetFields() const override;
    const Smp::PropertyCollection* GetProperties() const override { return &table.properties; }
    const Smp::OperationCollection* GetOperations() const override { return &table.operations; }
    Smp::IRequest* CreateRequest(Text operationName) override {
        return NewRequest(table.FindSignature(operationName));
    }
    void DeleteRequest(Smp::IRequest* request) override { delete request; }
    void Unpublish() override;

private:
    /// A field on its way to the simulator.
    struct Entry {
        std::string name;
        std::string description;
        Flags flags;
        Type* type = nullptr;
        std::unique_ptr<Cells> cells;
        /// The model's own, if it has one.
        Smp::IField* field = nullptr;
        /// Where its items or parts are, if it has no type yet.
        Publication* inner = nullptr;
    };
    class Parameters;

    void Add(Entry entry);
    IPublication* Nest(Text name, Text description, Flags flags, bool isInnerArray);
    /// Gives an entry its type and cells.
    static void Complete(Entry& entry);
    static void Watch(FieldPort& port, const Entry& entry, std::uint32_t first);
    void Declare(Entry entry);
    /// The field that this has filled in.
    Smp::IField* Whole() const;
    /// Keeps an operation or a property in place of any earlier one of its name.
    template <typename T, typename I>
    T& Replace(MemberId id, std::unique_ptr<T> member, Collection<I>& all);

    Instance& instance;
    Publication* parent;
    bool isArray;
    bool isComplete = false;
    /// The name or the index of the field that this fills in.
    std::string step;
    std::vector<Entry> entries;
    Table table;
    /// What models may still point at.
    std::vector<std::unique_ptr<Publication>> nested;
    std::vector<std::unique_ptr<Parameters>> parameters;
    std::vector<std::unique_ptr<Smp::IObject>> callables;
};

} // namespace wasmp::bridge
