//! The functions that load a package (6.2), and the documents that it carries.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::TypeKind;
use wasmp_types::description::{REQUEST, SERVICE, document};
use wasmp_xml::Diagnostics;

use super::names::Names;
use super::text::quoted;
use super::types::REGISTRY;
use super::unit::{Unit, description, uuid_value};
use crate::files::FOLDER;
use crate::{Generated, Origin};

pub fn files(names: &Names<'_>, generated: &mut Generated) -> Result<(), Diagnostics> {
    let (mut unit, name) = (Unit::global(names), names.design.name());
    let parameters = format!("Smp::ISimulator* simulator, {REGISTRY}");
    unit.include("wasmp/Kit.h");
    unit.include("wasmp/Proxy.h");
    unit.include(&format!("{FOLDER}/documents.h"));
    unit.line("static bool isInitialised = false;");

    unit.open(format!("extern \"C\" bool Initialise{name}({parameters})"));
    unit.line("if (simulator == nullptr || registry == nullptr) {\nreturn false;\n}");
    unit.line("if (std::exchange(isInitialised, true)) {\nreturn true;\n}");
    unit.line("wasmp::RegisterDocuments(registry);");
    unit.body.gap();
    let mut registered = Vec::new();
    for id in names.generated().filter(|&id| names.design.is_data(id)) {
        unit.register_type(id, &mut registered);
    }
    unit.body.gap();
    unit.register_foreigners();
    let mut models: Vec<_> =
        names.generated().filter(|id| names.design.implemented.contains(id)).collect();
    models.retain(|&id| names.design.is_model(id) && !names.is_abstract(id));
    // A service may make models as it is constructed.
    models.sort_by_key(|&id| matches!(names.design.kind(id), TypeKind::Service(_)));
    models.into_iter().for_each(|id| unit.register_model(id));
    unit.line("return true;\n}");

    unit.body.gap();
    unit.line("// The simulator owns the factories and the services.");
    unit.line(format!(
        "extern \"C\" bool Finalise{name}() {{\nisInitialised = false;\nreturn true;\n}}"
    ));
    unit.open(format!("extern \"C\" bool Initialise({parameters})"));
    unit.line(format!("return Initialise{name}(simulator, registry);\n}}"));
    unit.body.gap();
    unit.short(
        "extern \"C\" bool Finalise(Smp::ISimulator*)",
        &format!("return Finalise{name}();"),
    );
    generated.add(Origin::Generated, format!("{FOLDER}/package.cpp"), unit.finish_source());
    generated.add(Origin::Generated, format!("{FOLDER}/documents.h"), documents(names)?);
    Ok(())
}

impl Unit<'_> {
    /// Registers a type after those that it is made of.
    fn register_type(&mut self, id: TypeId, registered: &mut Vec<TypeId>) {
        if registered.contains(&id) || self.names.is_provided(id) || !self.names.is_mapped(id) {
            return;
        }
        registered.push(id);
        self.names
            .constituents(id)
            .into_iter()
            .for_each(|part| self.register_type(part, registered));
        let (ty, name) = (self.ty(id), self.names.name(id));
        self.line(match self.design.kind(id) {
            TypeKind::Structure(_) | TypeKind::Class(_) | TypeKind::Exception(_) => {
                format!("{ty}::_Register(registry);")
            }
            _ => format!("{}::_Register_{name}(registry);", self.names.namespace(id)),
        });
    }

    /// Says what becomes of the components and the exceptions of other packages.
    fn register_foreigners(&mut self) {
        let (design, names) = (self.design, self.names);
        let mut interfaces: Vec<_> = names
            .generated()
            .filter(|&id| matches!(design.kind(id), TypeKind::Interface(_)))
            .collect();
        // The kit tries later proxies first.
        interfaces.sort_by_cached_key(|&id| design.all_interfaces(id).len());
        for id in interfaces {
            self.include(&names.proxy_header(id));
            let uuid = self.uuid(id);
            self.line(format!(
                "wasmp::RegisterProxy<{}::{}>({uuid});",
                names.namespace(id),
                names.proxy(id)
            ));
            let (name, about) = (quoted(&design[id].name), description(&design[id].ty.named));
            self.line(format!("wasmp::DescribeInterface({uuid}, {name}, {about});"));
        }
        for id in names.generated() {
            if matches!(design.kind(id), TypeKind::Exception(it) if !it.is_abstract)
                && !names.is_abstract(id)
            {
                let (name, ty) = (quoted(&design[id].ty.named.name), self.ty(id));
                self.line(format!(
                    "wasmp::RegisterException({name}, [](const Smp::Exception& arrived) {{"
                ));
                self.line(format!(
                    "throw {ty}(arrived.GetSender(), std::string(arrived.GetMessage()));\n}});"
                ));
            }
        }
    }

    fn register_model(&mut self, id: TypeId) {
        let (design, entry) = (self.design, &self.design[id]);
        let (ty, uuid, about) = (self.ty(id), self.uuid(id), description(&entry.ty.named));
        let is_service = matches!(entry.ty.kind, TypeKind::Service(_));
        let above = design
            .all
            .lineage(id)
            .into_iter()
            .filter(|&it| it != id && !self.names.is_provided(it));
        let mut above: Vec<_> = above.map(|it| self.uuid(it)).collect();
        self.body.gap();
        above.extend(is_service.then(|| format!("/*IService*/ {}", uuid_value(SERVICE))));
        if !above.is_empty() {
            self.line(format!("wasmp::Implements({uuid}, {{{}}});", above.join(", ")));
        }
        self.line(format!(
            "wasmp::Register<{ty}>(simulator, {}, {about}, {uuid});",
            quoted(&entry.name)
        ));
        if is_service {
            let name = quoted(&entry.ty.named.name);
            let made = format!("simulator->CreateInstance({uuid}, {name}, {about}, simulator)");
            self.line(format!("simulator->AddService(dynamic_cast<Smp::IService*>(\n{made}\n));"));
        }
    }
}

/// The function that gives `wasmp export` the documents, as `docs/wit.md` has it.
fn documents(names: &Names<'_>) -> Result<String, Diagnostics> {
    let mut unit = Unit::global(names);
    unit.include("Smp/Publication/ITypeRegistry.h");
    unit.directives.push("#pragma GCC diagnostic ignored \"-Woverlength-strings\"".into());
    unit.line("/// Gives the package's documents to a tool that asks for them.");
    unit.line(format!("inline void RegisterDocuments({REGISTRY}) {{"));
    unit.line(format!("constexpr Smp::Uuid request{};", uuid_value(REQUEST)));
    unit.line("if (registry->GetType(request) == nullptr) {\nreturn;\n}");
    for (index, (name, xml)) in (0..).zip(names.design.documents()?) {
        unit.body.gap();
        let lines: String =
            xml.split_inclusive('\n').map(|it| format!("\n    {}", quoted(it))).collect();
        unit.body.line(format!("Smp::String8 xml{index} ={lines};"));
        let uuid = uuid_value(document(index));
        unit.line(format!("registry->AddStringType({}, xml{index}, {uuid}, 0);", quoted(&name)));
    }
    unit.line("}");
    Ok(unit.within("wasmp").finish_header("documents".into()))
}
