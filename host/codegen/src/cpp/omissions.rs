//! What a catalogue can say and generated C++ cannot, or must not, do.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Field, TypeKind};
use wasmp_xml::{Diagnostic, Diagnostics, Position};

use super::functions::Function;
use super::members::{Holding, associations};
use super::names::Names;
use super::text::{is_location, is_type};
use crate::design::{Call, Role};

impl Names<'_> {
    /// Refuses text that would go into the code as it is, unless it can be only a name.
    pub fn check_code(&self) -> Result<(), Diagnostic> {
        let check = |at: &Position, text: &str, what: &str, is_fine: bool| {
            let text = wasmp_types::printable(text);
            is_fine
                .then_some(())
                .ok_or_else(|| at.error(format!("`{text}` is not the name of {what}")))
        };
        for id in self.generated() {
            if let Some(name) = self.base_class(id) {
                check(&self.design[id].ty.at, name, "a C++ class", is_type(name))?;
            }
            for it in self.platforms(id) {
                let (scope, file) = (
                    it.namespace.as_deref().unwrap_or_default(),
                    it.location.as_deref().unwrap_or_default(),
                );
                check(
                    &it.at.part("Name"),
                    &it.name,
                    "a C++ platform",
                    wasmp_smdl::is_name(&it.name),
                )?;
                check(&it.at.part("Type"), &it.ty, "a C++ type", is_type(&it.ty))?;
                check(&it.at.part("Namespace"), scope, "a C++ namespace", is_type(scope))?;
                check(&it.at.part("Location"), file, "a header", is_location(file))?;
            }
        }
        Ok(())
    }

    /// A warning for each member of the package's types that is left out, or is not published.
    pub fn omissions(&self) -> Diagnostics {
        let (design, mut warnings) = (self.design, Diagnostics::default());
        for id in self.generated().filter(|&id| design.is_built(id)) {
            let (entry, functions) = (&design[id], self.functions(id));
            let mut warn = |at: &Position, member: &str, what: Option<String>| {
                what.inspect(|what| {
                    warnings.push(at.warning(format!("`{}.{member}` {what}", entry.name)))
                });
            };
            for field in entry.ty.kind.fields() {
                warn(&field.at, &field.named.name, self.field_omission(id, field));
            }
            for it in associations(&entry.ty.kind) {
                warn(&it.at, &it.named.name, self.unmapped(design.target(&it.ty)));
            }
            for call in design.declared_calls(id) {
                let unmapped = call.types().find_map(|ty| self.unmapped(ty));
                warn(call.at, &call.named.name, unmapped.or_else(|| self.unpublished(id, &call)));
            }
            for function in &functions {
                warn(function.call.at, &function.call.named.name, self.lost_default(function));
            }
            for link in entry.ty.kind.bases().into_iter().filter(|_| entry.ty.kind.is_reference()) {
                let base = design.target(link);
                if design[base].is_standard && !self.can_inherit(base) {
                    let message = format!(
                        "`{}` is no `{}`: only wasmp implements that",
                        entry.name, design[base].name
                    );
                    warnings.push(link.at.warning(message));
                }
            }
        }
        if design
            .implemented
            .iter()
            .any(|&id| self.is_provided(id) && design.kind(id).is_reference())
        {
            let message = "the standard's own types are left out, as the SDK has their headers";
            warnings.push(design.roots[0].document.header().at.warning(message));
        }
        warnings
    }

    fn unmapped(&self, ty: TypeId) -> Option<String> {
        (!self.is_mapped(ty)).then(|| format!("is left out: C++ has no `{}`", self.design[ty].name))
    }

    fn confined(&self, ty: TypeId) -> Option<String> {
        (!self.design.is_data(ty))
            .then(|| format!("is not published: no `{}` can leave a package", self.design[ty].name))
    }

    fn field_omission(&self, id: TypeId, field: &Field) -> Option<String> {
        let (design, ty) = (self.design, self.design.target(&field.ty));
        let (holding, is_in_model) = (self.holding(id, field), design.kind(id).is_reference());
        let is_fixed = |it| {
            matches!(design.kind(it), TypeKind::Structure(_) | TypeKind::Exception(_))
                && !self.takes_values(it)
        };
        let other = match holding {
            Holding::Static if !is_in_model => {
                Some("is static, so it is no part of a published value")
            }
            Holding::Failure | Holding::Text if design.all.flag(&field.named, "Static") => {
                Some("is static, but each instance gets its own")
            }
            Holding::Plain | Holding::Static if is_in_model && !self.has_address(ty) => {
                Some("is not published: it has a String8 in it, which is only a pointer")
            }
            Holding::Text if field.output => {
                Some("is a String8 that its model cannot push; give it a String type")
            }
            _ if field.default.is_some() && self.holds(ty, &is_fixed) => {
                Some("has a default for an exception or a UUID, which is not applied")
            }
            _ if !design.unit(field).is_empty() => {
                Some("is published without its unit, which in C++ only a type can have")
            }
            _ => None,
        };
        self.unmapped(ty).or_else(|| self.confined(ty)).or(other.map(Into::into))
    }

    fn unpublished(&self, id: TypeId, call: &Call<'_>) -> Option<String> {
        let design = self.design;
        if !design.kind(id).is_reference() || design.all.flag(call.named, "Constructor") {
            return None;
        }
        let kept = design.own_calls(id);
        let request = format!(
            "{}_{}",
            if call.role == Role::Getter { "get" } else { "set" },
            call.named.name
        );
        call.types().find_map(|ty| self.confined(ty)).or_else(|| {
            if !kept.iter().any(|it| std::ptr::eq(it.named, call.named)) {
                return Some("is not published: only the last operation of a name is".into());
            }
            let is_hidden = call.role != Role::Operation
                && kept.iter().any(|it| it.role == Role::Operation && it.named.name == request);
            is_hidden.then(|| format!("loses its requests to the operation `{request}`"))
        })
    }

    fn lost_default(&self, function: &Function<'_>) -> Option<String> {
        let required = &function.arguments[..function.arguments.len() - self.defaults(function)];
        let lost = required.iter().filter_map(|it| it.parameter).find(|it| it.default.is_some())?;
        Some(format!(
            "has no default for `{}`: C++ needs a plain value, and one for each later parameter",
            lost.named.name
        ))
    }
}
