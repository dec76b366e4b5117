//! The sections on data types.

use super::bit_map::{self, Span};
use super::html::{Html, html, quoted, table};
use super::{Page, Section, described};
use crate::TypeId;
use crate::model::{ByteOrder, Container, Entry, Field, Kind, Range, Role};

/// Past this many rows, the entries of nested containers are left to their own sections.
const ROWS: usize = 400;

#[derive(Default)]
struct Layout {
    rows: Vec<[Html; 6]>,
    spans: Vec<Span>,
}

impl<'a> Page<'a> {
    pub(super) fn data_type(&mut self, ty: TypeId) -> Section<'a> {
        let data = &self.sheets[ty];
        let noun = data.kind.noun().trim_start_matches("an ").trim_start_matches("a ");
        let is_abstract = data.container().is_some_and(|container| container.is_abstract);
        let size =
            self.compiler.bits(ty).map_or(String::new(), |bits| format!(", {}", counted(bits)));
        let kind = format!("{}{noun}{size}", if is_abstract { "abstract " } else { "" });
        let verb = if data.container().is_some() { "Extends" } else { "Based on" };
        let mut body: Html =
            data.base.iter().map(|&base| html!("<p>{} {}.</p>", verb, self.link(base))).collect();
        match &data.kind {
            Kind::Container(container) => body.extend([self.container(ty, container)]),
            Kind::Array { element, length, .. } => {
                body.extend([html!("<p>{} elements of {}.</p>", length, self.link(*element))])
            }
            _ => {
                let calibration = data.calibrator.iter().map(|it| format!("calibrated as {it}"));
                let facts: Vec<_> = self.facts(ty).into_iter().chain(calibration).collect();
                let valid =
                    |value: i128| data.range.as_ref().is_none_or(|it| it.contains(&value.into()));
                let labels = data.labels().iter().filter(|label| valid(label.value));
                let labels = labels.map(|it| {
                    [
                        html!("{}", it.value),
                        html!("<code>{}</code>", it.about.name),
                        described(&it.about),
                    ]
                });
                body.extend([
                    html!("<p>{}</p>", facts.join("; ")),
                    table(["Value", "Label", "Description"], labels),
                ]);
            }
        }
        Section { id: format!("t{}", ty.0), about: &data.about, kind, body }
    }

    /// The name of a type, which leads to the section on it or on what it is made from.
    pub(super) fn link(&self, ty: TypeId) -> Html {
        let sheets = self.sheets;
        let name = sheets.type_name(ty);
        let start = if sheets[ty].about.name.is_empty() { sheets.innermost(ty) } else { ty };
        let named = sheets.lineage(start).find(|&it| !sheets[it].about.name.is_empty());
        match named.filter(|&it| sheets[it].kind != Kind::Generic) {
            Some(named) => html!(
                "<a href=\"#t{}\" title=\"{}\">{}</a>",
                named.0,
                name,
                name.rsplit('/').next().unwrap_or(&name)
            ),
            None => html!("{}", name),
        }
    }

    /// The encoding and range of a scalar, or of an array's elements.
    fn facts(&self, ty: TypeId) -> Vec<String> {
        let ty = self.sheets.innermost(ty);
        let ordered = |format: String, order| match order {
            ByteOrder::BigEndian => format,
            ByteOrder::LittleEndian => format + ", little-endian",
        };
        let encoding = match &self.sheets[ty].kind {
            Kind::Integer(Some(it)) | Kind::Enumerated(Some(it), _) => {
                Some(ordered(it.format.to_string(), it.order))
            }
            Kind::Float(Some(it), _) => Some(ordered(it.format.to_string(), it.order)),
            Kind::Boolean(Some(it)) => Some(format!("zero is {}", it.inverted)),
            Kind::String { length, encoding, .. } => {
                let end = encoding
                    .terminator
                    .map_or(String::new(), |byte| format!(", ended by {byte:#04x}"));
                Some(format!("{}, up to {length} bytes{end}", encoding.charset))
            }
            Kind::Binary { bits, fixed: false } => Some(format!("up to {}", counted(*bits))),
            _ => None,
        };
        encoding.into_iter().chain(self.range("", ty, self.sheets[ty].range.as_ref())).collect()
    }

    fn range(&self, what: &str, ty: TypeId, range: Option<&Range>) -> Option<String> {
        Some(format!("{what}{}", range?.describe(|value| self.sheets.show(ty, value))))
    }

    /// All that there is to know about the values of a field.
    pub(super) fn values(&self, field: &Field) -> Html {
        let (ty, mut facts) = (self.sheets.innermost(field.ty), self.facts(field.ty));
        facts.extend(field.calibrator.iter().map(|it| format!("calibrated as {it}")));
        facts.extend(self.range("nominal ", ty, field.nominal.as_ref()));
        facts.extend(self.range("safe ", ty, field.safe.as_ref()));
        facts.extend(
            self.sheets
                .unit(field.ty)
                .filter(|_| field.about.semantic("unit").is_none())
                .map(|it| format!("in {it}")),
        );
        html!("{}", facts.join("; "))
    }

    fn container(&mut self, ty: TypeId, container: &Container) -> Html {
        let sheets = self.sheets;
        let constraints: Vec<_> =
            container.constraints.iter().map(|it| sheets.describe(it, "is")).collect();
        let mut layout = Layout::default();
        self.lay_out(container, "", &mut Some(0), &mut layout);
        let children = self.children.range((Some(ty), TypeId(0))..=(Some(ty), TypeId(u32::MAX)));
        let children: Vec<_> = children.map(|&(_, child)| html!(" {}", self.link(child))).collect();
        let parts = [
            (!constraints.is_empty())
                .then(|| html!("<p>Where {}.</p>", quoted(&constraints.join(" and ")))),
            (!children.is_empty())
                .then(|| html!("<p class=\"links\">Extended by{}</p>", Html::from_iter(children))),
            Some(bit_map::draw(&layout.spans)),
            Some(table(["Offset", "Size", "Entry", "Type", "Values", "Description"], layout.rows)),
        ];
        parts.into_iter().flatten().collect()
    }

    /// Adds a row for each entry. `offset` is lost at the first whose size varies.
    fn lay_out(
        &mut self,
        container: &Container,
        prefix: &str,
        offset: &mut Option<usize>,
        layout: &mut Layout,
    ) {
        for entry in container.order.iter().map(|&index| &*container.entries[index]) {
            let Entry { field, role, trailer, present_when } = entry;
            let varies = matches!(role, Role::List(_)) || !present_when.is_empty();
            if *trailer && container.is_abstract {
                *offset = None;
            }
            let name = format!(
                "{prefix}{}",
                if *role == Role::Padding { "(padding)" } else { &field.about.name }
            );
            let bits = self.compiler.entry_bits(field.ty);
            let size = match (bits, role) {
                (Some(bits), Role::List(_)) => format!("{bits} each"),
                (bits, _) => bits.map_or("varies".into(), |bits| bits.to_string()),
            };
            let is_padding = *role == Role::Padding;
            layout.rows.push([
                html!("{}", offset.map_or("varies".into(), |offset| offset.to_string())),
                html!("{}", size),
                html!("<code>{}</code>", name),
                if is_padding { Html::default() } else { self.link(field.ty) },
                html!("{}{}", self.role(entry), self.values(field)),
                described(&field.about),
            ]);
            let inner = self.sheets[field.ty].container().filter(|it| !it.is_abstract);
            if let Some(inner) = inner.filter(|_| {
                !varies && bits == self.compiler.bits(field.ty) && layout.rows.len() < ROWS
            }) {
                self.lay_out(inner, &format!("{name}."), offset, layout);
                continue;
            }
            let bits = bits.filter(|_| !varies);
            if let Some(start) = *offset {
                layout.spans.push(Span { name, start, bits, role: role.clone() });
            }
            *offset = offset.zip(bits).map(|(offset, bits)| offset + bits);
        }
    }

    fn role(&self, entry: &Entry) -> Html {
        let role = match &entry.role {
            Role::Plain | Role::Padding => None,
            Role::Fixed(value) => {
                Some(format!("Always {}", self.sheets.show(entry.field.ty, value)))
            }
            Role::List(count) => Some(format!("A list of `{}` elements", count.text)),
            Role::Length => Some("The length in bytes".into()),
            Role::ErrorControl(algorithm) => Some(format!("`{algorithm}`")),
        };
        let when = entry
            .present_when
            .iter()
            .map(|it| format!("Present when {}", self.sheets.describe(it, "is")));
        role.into_iter().chain(when).map(|text| html!("<p><b>{}</b></p>", quoted(&text))).collect()
    }
}

fn counted(bits: usize) -> String {
    format!("{bits} bit{}", if bits == 1 { "" } else { "s" })
}
