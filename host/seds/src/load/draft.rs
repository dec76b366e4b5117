//! Rewrites the spellings of the 2015 draft as those of the published schema.

use wasmp_xml::{Attribute, Element, Name};

pub(super) fn modernise(element: &mut Element) {
    let parent = element.name.local.clone();
    match &*parent {
        "StringDataEncoding" => {
            if let Some(text) = take(element, "terminationCharacter") {
                let byte = match text.as_bytes() {
                    [character] if !character.is_ascii_digit() => character.to_string(),
                    _ => text,
                };
                add(element, "terminationByte", &byte);
            }
        }
        // The draft gives this entry two attributes called `type`, so it can only have the second.
        "ErrorControlEntry" if element.attribute("errorControlType").is_none() => {
            if let Some(algorithm) = take(element, "type") {
                add(element, "errorControlType", &algorithm);
            }
        }
        "ParameterMap" | "Provided" | "Required" => {
            let path =
                take(element, "parameterRef").or_else(|| take(element, "interfaceParameterRef"));
            if let Some(path) = path {
                let (interface, parameter) = path.rsplit_once(['.', '/']).unwrap_or(("", &path));
                add(element, "interface", interface);
                add(element, "parameter", parameter);
            }
        }
        _ => {}
    }
    for mut child in std::mem::take(&mut element.children) {
        let modern = match (&*parent, &*child.name.local) {
            (_, "Semantics") => {
                hoist_semantics(element, &child);
                continue;
            }
            (_, "Namespace") => "Package",
            (_, "InterfaceDeclarationSet") => "DeclaredInterfaceSet",
            (_, "BaseTypeSet") => "BaseInterfaceSet",
            ("BaseInterfaceSet", "BaseType") => "Interface",
            ("Activity", "Implementation") => "Body",
            (_, "variableRef" | "inputVariableRef") => "VariableRef",
            (_, name) => name,
        };
        child.name.local = modern.into();
        modernise(&mut child);
        element.children.push(child);
    }
}

fn hoist_semantics(owner: &mut Element, semantics: &Element) {
    for Attribute { name, value } in
        semantics.attributes.iter().filter(|it| &*it.name.local != "prefix")
    {
        add(owner, &name.local, value);
    }
    let prefix = semantics.attribute("prefix").unwrap_or_default();
    let uris = semantics.children.iter().map(|term| {
        let uri = term.attributes.first().map_or(term.text.trim(), |uri| &uri.value);
        format!("{prefix}{uri}")
    });
    if !semantics.children.is_empty() {
        add(owner, "term", &uris.collect::<Vec<_>>().join(" "));
    }
}

fn take(element: &mut Element, name: &str) -> Option<String> {
    let value = element.attribute(name)?.to_owned();
    let others = element.attributes.iter().filter(|it| *it.name.local != *name);
    element.attributes = others.cloned().collect();
    Some(value)
}

fn add(element: &mut Element, name: &str, value: &str) {
    let name = Name { namespace: "".into(), local: name.into() };
    let mut attributes = std::mem::take(&mut element.attributes).into_vec();
    attributes.push(Attribute { name, value: value.into() });
    element.attributes = attributes.into();
}
