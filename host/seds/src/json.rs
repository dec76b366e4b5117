//! Values as JSON: nested, or keyed by path.
//!
//! An enumeration is its label, and binary data is hexadecimal. An integer beyond 64 bits and a
//! float that is not finite are strings. [`TYPE`] names a container's type where that is not the
//! declared one.

mod given;
mod read;

use serde_json::{Map, Value as Tree};
use wasmp_xml::Diagnostic;

use crate::model::{Calibrator, Kind, Role};
use crate::{Sheets, TypeId, Value};

/// The key of a container's actual type.
pub const TYPE: &str = "$type";

/// Converts the values of a set of sheets.
#[derive(Clone, Copy, Debug)]
pub struct Json<'a> {
    sheets: &'a Sheets,
    calibrated: bool,
    flat: bool,
    defaults: bool,
}

impl<'a> Json<'a> {
    /// Raw values, nested when written, and complete when read.
    pub fn new(sheets: &'a Sheets) -> Self {
        Self { sheets, calibrated: false, flat: false, defaults: false }
    }

    /// Whether a number that has a calibrator is its engineering value.
    #[must_use]
    pub fn calibrated(self, calibrated: bool) -> Self {
        Self { calibrated, ..self }
    }

    /// Whether to write one object, keyed by paths such as `Payload.Wheels[2].Speed`.
    #[must_use]
    pub fn flat(self, flat: bool) -> Self {
        Self { flat, ..self }
    }

    /// Whether what is left out takes its [initial value](Sheets::initial).
    #[must_use]
    pub fn defaults(self, defaults: bool) -> Self {
        Self { defaults, ..self }
    }

    /// Reads a value of `ty`, nested or keyed by path or both.
    ///
    /// Fixed values, the values that constraints demand and the lengths of lists may be left out.
    /// A scalar that is missing or wrong is kept, for the [`Codec`](crate::Codec) to report with
    /// its offset.
    pub fn read(&self, ty: TypeId, json: &Tree) -> Result<Value, Diagnostic> {
        read::value(self, ty, json)
    }

    /// Writes a value of `ty`, without padding or absent entries.
    pub fn write(&self, ty: TypeId, value: &Value) -> Tree {
        let tree =
            self.nested(ty, value, self.sheets[self.sheets.innermost(ty)].calibrator.as_ref());
        if !self.flat || !(tree.is_object() || tree.is_array()) {
            return tree;
        }
        let mut flat = Map::new();
        flatten(String::new(), tree, &mut flat);
        flat.into()
    }

    fn nested(&self, ty: TypeId, value: &Value, calibrator: Option<&Calibrator>) -> Tree {
        let calibrator = calibrator.filter(|_| self.calibrated);
        if let Some((calibrator, raw)) = calibrator.zip(value.as_float()) {
            return float(calibrator.apply(raw).unwrap_or(f64::NAN));
        }
        match value {
            Value::Absent => Tree::Null,
            Value::Boolean(boolean) => (*boolean).into(),
            Value::Integer(integer) => {
                let label = self.sheets[ty].labels().iter().find(|label| label.value == *integer);
                let number = || serde_json::Number::from_i128(*integer).map(Tree::Number);
                let known = label.map(|label| label.about.name.as_str().into()).or_else(number);
                known.unwrap_or_else(|| integer.to_string().into())
            }
            Value::Float(number) => float(*number),
            Value::String(text) => text.as_str().into(),
            Value::Binary(bytes) => hex::encode(bytes).into(),
            Value::Array(items) => {
                let element = if let Kind::Array { element, .. } = self.sheets[ty].kind {
                    element
                } else {
                    ty
                };
                items.iter().map(|item| self.nested(element, item, calibrator)).collect()
            }
            Value::Container(actual, values) => {
                let mut object = Map::new();
                if *actual != ty {
                    object.insert(TYPE.into(), self.sheets.type_name(*actual).into());
                }
                let Some(container) = self.sheets[*actual].container() else {
                    return object.into();
                };
                for &index in &container.order {
                    let (entry, value) = (&container.entries[index], values.get(index));
                    let (field, calibrator) = (&entry.field, entry.field.calibrator.as_ref());
                    let tree = match (&entry.role, value) {
                        (Role::Padding, _) | (_, None | Some(Value::Absent)) => continue,
                        (Role::List(_), Some(list)) => list
                            .parts()
                            .iter()
                            .map(|it| self.nested(field.ty, it, calibrator))
                            .collect(),
                        (Role::Plain, Some(value)) => self.nested(field.ty, value, calibrator),
                        (_, Some(value)) => self.nested(field.ty, value, None),
                    };
                    object.insert(field.about.name.clone(), tree);
                }
                object.into()
            }
        }
    }
}

fn float(number: f64) -> Tree {
    if number.is_finite() { number.into() } else { number.to_string().into() }
}

fn flatten(path: String, tree: Tree, flat: &mut Map<String, Tree>) {
    match tree {
        Tree::Object(object) => object.into_iter().for_each(|(name, part)| {
            flatten(if path.is_empty() { name } else { format!("{path}.{name}") }, part, flat);
        }),
        Tree::Array(items) => items.into_iter().enumerate().for_each(|(index, item)| {
            flatten(format!("{path}[{index}]"), item, flat);
        }),
        scalar => drop(flat.insert(path, scalar)),
    }
}
