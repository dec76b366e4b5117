//! The names that a simulator would refuse, though a catalogue may have them.

use std::collections::HashMap;

use wasmp_kernel::check_name;
use wasmp_smdl::types::TypeKind;
use wasmp_xml::{Diagnostic, Position};

use super::Design;

impl Design {
    /// Refuses a member that could not be published under its name.
    pub(crate) fn check_names(&self) -> Result<(), Diagnostic> {
        let check = |at: &Position, name: &str| {
            check_name(name).map_err(|refusal| at.part("Name").error(refusal.message()))
        };
        for (id, entry) in self.all.types().filter(|(_, entry)| !entry.is_standard) {
            let is_model = self.is_model(id);
            if is_model || matches!(entry.ty.kind, TypeKind::Interface(_)) {
                for call in self.own_calls(id) {
                    check(call.at, &call.named.name)?;
                    let mut parameters = call.parameters.iter().filter_map(|&(it, ..)| it);
                    parameters.try_for_each(|it| check(&it.at, &it.named.name))?;
                }
            }
            if is_model || self.is_data(id) {
                let mut places = HashMap::new();
                for member in self.subjects(id).into_iter().skip(1) {
                    check(&member.at, &member.name)?;
                    if let Some(other) = places.insert(member.name.clone(), member.at.clone()) {
                        let message = format!("`{}` has two members `{}`", entry.name, member.name);
                        return Err(member
                            .at
                            .error(message)
                            .help(format!("the other is at {other}")));
                    }
                }
            }
        }
        Ok(())
    }

    /// Refuses a model in which one name would have to stand for two signatures.
    pub(crate) fn check_signatures(&self) -> Result<(), Diagnostic> {
        for &model in self.implemented.iter().filter(|&&id| self.kind(id).is_reference()) {
            let lineage = self.all.lineage(model);
            let calls: Vec<_> = lineage.iter().flat_map(|&id| self.own_calls(id)).collect();
            for (index, call) in calls.iter().enumerate() {
                let mut earlier = calls[..index].iter();
                if let Some(other) =
                    earlier.find(|it| it.matches(call) && !it.has_signature_of(call))
                {
                    let (model, name) = (&self[model].name, &call.named.name);
                    let problem =
                        call.at.error(format!("`{model}` has two signatures for `{name}`"));
                    let help = "a model publishes one member of a name; rename this or the one at";
                    return Err(problem.help(format!("{help} {}", other.at)));
                }
            }
        }
        Ok(())
    }
}
