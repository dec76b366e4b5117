//! Data types and their encodings (3.6, 3.7, 3.9).

use wasmp_xml::{Element, Position};

use super::{Node, Reader, Scope};
use crate::model::{
    About, BooleanEncoding, DataType, FloatEncoding, FloatFormat, IntegerEncoding, IntegerFormat,
    Kind, Label, Role, StringEncoding,
};
use crate::{TypeId, limits};

pub(super) const PACKET_BITS: i128 = limits::PACKET_BYTES as i128 * 8;

#[derive(Clone, Copy, PartialEq, strum::Display, strum::VariantArray)]
#[strum(serialize_all = "camelCase")]
enum FalseValue {
    ZeroIsFalse,
    NonZeroIsFalse,
}

impl Reader<'_> {
    pub(super) fn data_type(&mut self, element: &Element, scope: Scope) -> Option<TypeId> {
        let about = self.about(element);
        if let Some(name) =
            ["encodingRules", "encodedAs"].into_iter().find(|it| element.get(it).is_some())
        {
            self.error(&element.at.part(name), "SEDS 3.10", format!("`{name}` is not supported"));
        }
        let kind = match element.tag() {
            "ContainerDataType" => return self.container(element, about, scope),
            "AliasDataType" => {
                let base: TypeId = self.named(element, "type", scope)?;
                return match self.sheets[base].kind {
                    Kind::Container(_) => Some(base),
                    _ => self.add(self.derive(base, about, scope)),
                };
            }
            "SubRangeDataType" => {
                let base: TypeId = self.named(element, "baseType", scope)?;
                return self.refine(self.derive(base, about, scope), element, "Range");
            }
            "ArrayDataType" => {
                let item = self.named(element, "dataTypeRef", scope);
                let item = item.unwrap_or_else(|| self.unknown(scope));
                return self.array(item, element.child("DimensionList")?, about, scope);
            }
            "BooleanDataType" => Kind::Boolean(None),
            "IntegerDataType" => Kind::Integer(None),
            "FloatDataType" => Kind::Float(None, None),
            "EnumeratedDataType" => Kind::Enumerated(None, self.labels(element).into()),
            "StringDataType" => Kind::String {
                length: self.integer(element, "length", (1, PACKET_BITS / 8))?,
                fixed: self.flag(element, "fixedLength"),
                encoding: StringEncoding::default(),
            },
            _ => Kind::Binary {
                bits: self.integer(element, "sizeInBits", (1, PACKET_BITS))?,
                fixed: self.flag(element, "fixedSize"),
            },
        };
        self.refine(plain(about, scope, kind), element, "Range")
    }

    /// A type that is like `base` in all but name.
    pub(super) fn derive(&self, base: TypeId, about: About, scope: Scope) -> DataType {
        DataType { about, package: scope.package, base: Some(base), ..self.sheets[base].clone() }
    }

    /// Adds `data` with the encoding, range and calibrator that `element` gives it.
    pub(super) fn refine(
        &mut self,
        mut data: DataType,
        element: &Element,
        range: &str,
    ) -> Option<TypeId> {
        for encoding in element.children.iter().filter(|it| it.tag().ends_with("DataEncoding")) {
            self.encoding(&mut data.kind, encoding);
        }
        if element.tag().ends_with("DataType") {
            data.calibrator = self.calibrator(element).or(data.calibrator);
        }
        let ty = self.add(data)?;
        if let Some(range) = element.child(range) {
            self.narrow(ty, range);
        }
        self.check_capacity(ty, element);
        Some(ty)
    }

    pub(super) fn add(&mut self, data: DataType) -> Option<TypeId> {
        let extent = |ty: TypeId| self.extents[ty.0 as usize];
        let (depth, values) = match &data.kind {
            Kind::Array { element, length, .. } => {
                (extent(*element).0, extent(*element).1.saturating_mul(*length))
            }
            Kind::Container(container) => container.entries.iter().fold((0, 1), |sum, entry| {
                let (depth, values) = extent(entry.field.ty);
                let values = if matches!(entry.role, Role::List(_)) { 1 } else { values };
                (depth.max(sum.0), values.saturating_add(sum.1))
            }),
            Kind::Binary { bits, .. } => (0, 1 + bits / 256),
            _ => (0, 1),
        };
        let depth = 1 + depth.max(data.base.map_or(0, |base| extent(base).0));
        self.within(&data.about.at, depth, limits::NESTING, "nested types")?;
        self.within(&data.about.at, values, limits::VALUES, "values in a type")?;
        self.extents.push((depth, values));
        self.sheets.types.push(data);
        Some(TypeId(self.extents.len() as u32 - 1))
    }

    pub(super) fn unknown(&mut self, scope: Scope) -> TypeId {
        *self.unknown.get_or_insert_with(|| {
            self.extents.push((0, 1));
            self.sheets.types.push(plain(About::default(), scope, Kind::Generic));
            TypeId(self.extents.len() as u32 - 1)
        })
    }

    /// An array of arrays, one for each dimension. The first has the name.
    pub(super) fn array(
        &mut self,
        item: TypeId,
        dimensions: &Element,
        about: About,
        scope: Scope,
    ) -> Option<TypeId> {
        let sizes: Vec<_> =
            dimensions.children.iter().map(|it| self.dimension(it, scope)).collect();
        let mut element = item;
        for (position, size) in sizes.into_iter().enumerate().rev() {
            let (length, index) = size?;
            let about = if position == 0 { about.clone() } else { inline(&about.at) };
            element = self.add(plain(about, scope, Kind::Array { element, length, index }))?;
        }
        (element != item).then_some(element)
    }

    fn dimension(&mut self, element: &Element, scope: Scope) -> Option<(usize, Option<TypeId>)> {
        let most = limits::VALUES as i128;
        match (element.attribute("size"), element.attribute("indexTypeRef")) {
            (None, None) => {
                self.fail(&element.at, "SEDS 3.9", "a `Dimension` needs `size` or `indexTypeRef`")
            }
            (Some(_), index) => {
                if index.is_some() {
                    self.warn(&element.at, "SEDS 3.9", "`indexTypeRef` is ignored beside `size`");
                }
                Some((self.integer(element, "size", (1, most))?, None))
            }
            (None, Some(name)) => {
                let index: TypeId = self.named(element, "indexTypeRef", scope)?;
                let why = match self.sheets[index].bounds() {
                    Some((_, max)) if (0..most).contains(&max) => {
                        return Some((max as usize + 1, Some(index)));
                    }
                    Some(_) => format!("its greatest value must be from 0 to {}", most - 1),
                    None => format!("it is {}", self.sheets[index].kind.noun()),
                };
                let at = element.at.part("indexTypeRef");
                self.fail(&at, "SEDS 3.9", format!("`{name}` cannot index an array: {why}"))
            }
        }
    }

    /// As in EdsLib, a label without a value follows the one before it.
    fn labels(&mut self, element: &Element) -> Vec<Label> {
        let mut labels: Vec<Label> = Vec::new();
        for item in element.members("EnumerationList") {
            let next = labels.last().map_or(0, |last| last.value.saturating_add(1));
            let value = self.integer(item, "value", (i128::MIN, i128::MAX)).unwrap_or(next);
            labels.push(Label { about: self.about(item), value });
        }
        self.unique("the label", "SEDS 3.7", labels.iter().map(|label| &label.about));
        labels
    }

    fn encoding(&mut self, kind: &mut Kind, element: &Element) -> Option<()> {
        let order = self.choice(element, "byteOrder").unwrap_or_default();
        let widths = (1, limits::INTEGER_BITS as i128);
        match (element.tag(), kind) {
            ("BooleanDataEncoding", Kind::Boolean(encoding)) => {
                let inverted =
                    self.choice(element, "falseValue") == Some(FalseValue::NonZeroIsFalse);
                let bits = self.integer(element, "sizeInBits", widths)?;
                *encoding = Some(BooleanEncoding { bits, order, inverted });
            }
            ("IntegerDataEncoding", Kind::Integer(encoding) | Kind::Enumerated(encoding, _)) => {
                if element.attribute("encoding").is_none() {
                    self.warn(
                        &element.at,
                        "SEDS 3.7",
                        "`encoding` is missing, so it is `unsigned`",
                    );
                }
                let format = self.choice(element, "encoding");
                let bits = self.integer(element, "sizeInBits", widths)?;
                let format =
                    format.or(element.attribute("encoding").is_none().then(Default::default))?;
                let digit = match format {
                    IntegerFormat::Bcd => 8,
                    IntegerFormat::PackedBcd => 4,
                    _ => 1,
                };
                if bits % digit != 0 {
                    let message = format!(
                        "a digit of `{format}` takes {digit} bits, and {bits} is not a multiple of that"
                    );
                    return self.fail(&element.at.part("sizeInBits"), "SEDS 3.7", message);
                }
                *encoding = Some(IntegerEncoding { format, bits, order });
            }
            ("FloatDataEncoding", Kind::Float(encoding, _)) => {
                let format: FloatFormat = self.choice(element, "encodingAndPrecision")?;
                if self
                    .integer(element, "sizeInBits", widths)
                    .is_some_and(|it: usize| it != format.bits())
                {
                    let message =
                        format!("`{format}` takes {} bits, whatever this says", format.bits());
                    self.warn(&element.at.part("sizeInBits"), "SEDS 3.7", message);
                }
                *encoding = Some(FloatEncoding { format, order });
            }
            ("StringDataEncoding", Kind::String { encoding, .. }) => {
                encoding.charset = self.choice(element, "encoding").unwrap_or_default();
                encoding.terminator = self.integer(element, "terminationByte", (0, 255));
            }
            (tag, kind) => {
                self.error(
                    &element.at,
                    "SEDS 3.11",
                    format!("`{tag}` cannot encode {}", kind.noun()),
                );
            }
        }
        Some(())
    }
}

pub(super) fn plain(about: About, scope: Scope, kind: Kind) -> DataType {
    DataType { about, package: scope.package, base: None, kind, range: None, calibrator: None }
}

/// What there is to say about a type that has no name.
pub(super) fn inline(at: &Position) -> About {
    About { at: at.clone(), ..About::default() }
}
