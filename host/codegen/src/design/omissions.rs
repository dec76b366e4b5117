//! What a catalogue can say and a sandboxed package cannot do.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::TypeKind;
use wasmp_xml::{Diagnostics, Position};

use super::Design;

impl Design {
    /// A warning for each member of the package's types that is left out, or acts differently.
    pub(crate) fn omissions(&self) -> Diagnostics {
        let mut warnings = Diagnostics::default();
        for (id, entry) in self.all.types().filter(|&(id, _)| self.is_built(id)) {
            let mut warn = |at: &Position, member: &str, what: &str| {
                warnings.push(at.warning(format!("`{}.{member}` {what}", entry.name)));
            };
            let unpublished = |ty: TypeId| {
                let name = &self[ty].name;
                (!self.is_data(ty)).then(|| format!("is left out: no `{name}` can leave a package"))
            };
            for field in entry.ty.kind.fields() {
                if let Some(what) = unpublished(self.target(&field.ty)) {
                    warn(&field.at, &field.named.name, &what);
                } else if self.all.flag(&field.named, "Static") {
                    warn(&field.at, &field.named.name, "is static, but each instance gets its own");
                }
            }
            let kept = self.own_calls(id);
            for call in self.declared_calls(id) {
                let is_kept = kept.iter().any(|kept| std::ptr::eq(kept.named, call.named));
                let what = match call.types().find_map(unpublished) {
                    Some(what) => what,
                    None if is_kept || !entry.ty.kind.is_reference() => continue,
                    None if self.all.flag(call.named, "Constructor") => {
                        "is left out: a factory makes each instance".into()
                    }
                    None => "is left out: only the last operation of a name is published".into(),
                };
                warn(call.at, &call.named.name, &what);
            }
            for link in entry.ty.kind.bases() {
                let base = &self[self.target(link)];
                if base.is_standard
                    && base.name.starts_with("Smp::Services::")
                    && matches!(base.ty.kind, TypeKind::Interface(_))
                {
                    let message = format!("`{}` does not replace wasmp's own service", entry.name);
                    warnings.push(link.at.warning(message));
                }
            }
        }
        warnings
    }
}
