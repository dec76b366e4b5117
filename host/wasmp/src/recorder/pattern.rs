//! Paths with wildcards: `*` and `?` inside a name, and `**` for any depth of models.

use wildmatch::WildMatch;

use crate::smp::{Component, Kernel, Object, Result, View};

pub(super) fn is_wild(pattern: &str) -> bool {
    pattern.contains(['*', '?'])
}

/// The path of a part, or of an item, whose name is like `[2]`.
pub(super) fn join(path: &str, name: &str) -> String {
    format!("{path}{}{name}", if name.starts_with('[') { "" } else { "." })
}

/// What a path or a pattern names, in the order of the tree. A wildcard matches no property, as
/// reading one runs a model's code, and no field that is hidden.
pub(super) fn expand(kernel: &Kernel, pattern: &str) -> Result<Vec<(String, Object)>> {
    let wild = pattern.find(['*', '?']);
    let split = wild.map_or(pattern.len(), |at| pattern[..at].rfind(['/', '.', '[']).unwrap_or(0));
    let (start, mut rest) = pattern.split_at(split);
    let mut found = vec![kernel.resolve(Component::SIMULATOR, start)?];
    if wild.is_none() {
        return Ok(vec![(pattern.into(), found[0])]);
    }
    while let Some(first) = rest.chars().next() {
        let end = rest[first.len_utf8()..]
            .find(['/', '.', '['])
            .map_or(rest.len(), |at| at + first.len_utf8());
        let (segment, mut next) = (&rest[..end], Vec::new());
        let name = segment.trim_start_matches(['/', '.']);
        let matcher = WildMatch::new(name);
        for object in found {
            match (first, object) {
                ('.' | '[', _) => {
                    let parts = parts(kernel, object)?.into_iter();
                    next.extend(
                        parts.filter(|(name, _)| matcher.matches(name)).map(|(_, part)| part),
                    );
                }
                (_, Object::Component(parent)) if name == "**" => {
                    next.extend(kernel.subtree(parent).into_iter().map(Object::from));
                }
                (_, Object::Component(parent)) => {
                    let matches =
                        |child: &_| kernel.info(*child).is_ok_and(|it| matcher.matches(&it.name));
                    next.extend(
                        kernel.children(parent).into_iter().filter(matches).map(Object::from),
                    );
                }
                _ => {}
            }
        }
        let mut seen = std::collections::HashSet::new();
        next.retain(|&object| seen.insert(object));
        (found, rest) = (next, &rest[end..]);
    }
    Ok(found.into_iter().map(|object| (kernel.path(object), object)).collect())
}

/// The visible fields and failures of a model, or the items or parts of a field, with their names.
pub(super) fn parts(kernel: &Kernel, object: Object) -> Result<Vec<(String, Object)>> {
    Ok(match object {
        Object::Component(component) => {
            let members = kernel.members(component)?.into_iter();
            let fields = members.filter(|(_, it)| it.has_value() && it.def.view != View::None);
            fields.map(|(member, it)| (it.def.name.clone(), Object::Field(member.into()))).collect()
        }
        Object::Field(field) => {
            kernel.element(field)?.children().map(|it| (it.name(), it.field.into())).collect()
        }
        Object::Member(_) => Vec::new(),
    })
}
