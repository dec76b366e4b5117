//! An interface document: one HTML page with bit layouts and state diagrams, and no script.

mod behaviour;
mod bit_map;
mod components;
mod html;
mod state_diagram;
mod types;

use std::collections::BTreeSet;

use crate::codec::Compiler;
use crate::model::{About, Metadata, Package};
use crate::{Dialect, Sheets, TypeId};
use html::{Html, html, table};

struct Page<'a> {
    sheets: &'a Sheets,
    compiler: Compiler<'a>,
    /// The types that have a section, if not all do.
    only: Option<BTreeSet<TypeId>>,
    /// Each type that has a section, after its base.
    children: BTreeSet<(Option<TypeId>, TypeId)>,
}

/// The page for all that the sheets declare, or for one type and those that it uses.
/// Sizes and offsets are those of `dialect`.
pub fn page(sheets: &Sheets, dialect: Dialect, only: Option<TypeId>) -> String {
    let devices: Vec<_> = sheets.devices().iter().map(|it| it.about.name.as_str()).collect();
    let title = match (only, &devices[..], &sheets.packages[..]) {
        (Some(ty), ..) => sheets.type_name(ty),
        (_, [device], _) => (*device).into(),
        (_, _, [package]) => package.about.name.clone(),
        _ => "Interface document".into(),
    };
    let only = only.map(|ty| sheets.used_by(ty));
    let named = sheets.packages().flat_map(|(_, package)| &package.types);
    let shown = named.filter(|ty| only.as_ref().is_none_or(|only| only.contains(ty)));
    let children = shown.map(|&ty| (sheets[ty].base, ty)).collect();
    let mut page = Page { sheets, compiler: Compiler::new(sheets, dialect), only, children };
    let unfolded = if sheets.packages.len() < 4 { " open" } else { "" };
    let (mut contents, mut body) = (Html::default(), Html::default());
    for device in sheets.devices().iter().filter(|_| page.only.is_none()) {
        let heading = html!("<h2>Device {}</h2>", device.about.name);
        body.extend([heading, described(&device.about), metadata(&device.metadata)]);
    }
    for (id, package) in sheets.packages() {
        let sections = page.sections(package);
        if sections.is_empty() && (page.only.is_some() || package.metadata.is_empty()) {
            continue;
        }
        let (number, name) = (id.0, &package.about.name);
        let links: Html = sections
            .iter()
            .map(|it| html!("<a href=\"#{}\">{}</a>", it.id, it.about.name))
            .collect();
        contents.extend([html!(
            "<details{}><summary><a href=\"#p{}\">{}</a></summary>{}</details>",
            unfolded,
            number,
            name,
            links
        )]);
        let heading = html!("<h2 id=\"p{}\">Package {}</h2>", number, name);
        body.extend([heading, described(&package.about), metadata(&package.metadata)]);
        body.extend(sections.into_iter().map(|Section { id, about, kind, body }| {
            html!(
                "<section id=\"{}\"><h3>{} <small>{}</small></h3>{}{}</section>\n",
                id,
                about.name,
                kind,
                described(about),
                body
            )
        }));
    }
    let style = Html::trusted(include_str!("docs/style.css"));
    html!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\
         <title>{0}</title><style>{1}</style></head>\n<body><nav>{2}</nav><main><h1>{0}</h1>\
         <p class=\"note\">Offsets and sizes are in bits, in the dialect <code>{3}</code>. \
         Bit 0 is the most significant bit of the first byte.</p>\n{4}</main></body></html>\n",
        title, style, contents, dialect.to_string(), body
    )
    .into()
}

/// What the page says about one component, interface or type.
struct Section<'a> {
    id: String,
    about: &'a About,
    kind: String,
    body: Html,
}

impl<'a> Page<'a> {
    fn sections(&mut self, package: &Package) -> Vec<Section<'a>> {
        let mut sections = Vec::new();
        if self.only.is_none() {
            sections.extend(package.components.iter().map(|&id| self.component(id)));
            sections.extend(package.interfaces.iter().map(|&id| self.interface(id)));
        }
        let mut types = package.types.clone();
        types.retain(|&ty| self.children.contains(&(self.sheets[ty].base, ty)));
        types.sort_by_key(|&ty| self.sheets[ty].container().is_none());
        sections.extend(types.into_iter().map(|ty| self.data_type(ty)));
        sections
    }
}

/// The descriptions and semantics of anything.
fn described(about: &About) -> Html {
    let paragraphs = [&about.summary[..]].into_iter().chain(about.description.split("\n\n"));
    let paragraphs =
        paragraphs.filter(|text| !text.trim().is_empty()).map(|text| html!("<p>{}</p>", text));
    let terms = about
        .semantics
        .iter()
        .map(|(name, value)| html!("<span class=\"tag\">{}: {}</span>", name, value));
    paragraphs.chain(terms).collect()
}

fn metadata(all: &[Metadata]) -> Html {
    fn rows(all: &[Metadata], path: &str, into: &mut Vec<[Html; 3]>) {
        for Metadata { about, value, members } in all {
            let path = format!("{path}{}", about.name);
            let value = match value {
                crate::Value::String(text) => text.clone(),
                crate::Value::Absent => String::new(),
                number => number.to_string(),
            };
            into.push([html!("<code>{}</code>", path), html!("{}", value), described(about)]);
            rows(members, &format!("{path}."), into);
        }
    }
    let mut all_rows = Vec::new();
    rows(all, "", &mut all_rows);
    table(["Metadata", "Value", "Description"], all_rows)
}
