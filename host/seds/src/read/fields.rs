//! Type instances (3.11), and when two types match (4.3).

use wasmp_xml::{Element, Position};

use super::types::{inline, plain};
use super::{Node, Reader, Scope};
use crate::TypeId;
use crate::model::{Field, Kind, Range};

impl Reader<'_> {
    /// A type instance, whose type may be one of `generics`.
    pub(super) fn field(&mut self, element: &Element, scope: Scope, generics: &[TypeId]) -> Field {
        let ty = self.type_or_generic(element, scope, generics);
        self.field_of(ty, element, scope)
    }

    pub(super) fn type_or_generic(
        &mut self,
        element: &Element,
        scope: Scope,
        generics: &[TypeId],
    ) -> Option<TypeId> {
        let named = |ty: &TypeId| Some(&*self.sheets[*ty].about.name) == element.get("type");
        generics.iter().copied().find(named).or_else(|| self.named(element, "type", scope))
    }

    pub(super) fn field_of(
        &mut self,
        ty: Option<TypeId>,
        element: &Element,
        scope: Scope,
    ) -> Field {
        let about = self.about(element);
        let ty = ty.and_then(|ty| self.instance(ty, element, scope));
        let ty = ty.unwrap_or_else(|| self.unknown(scope));
        let scalar = self.sheets.innermost(ty);
        let own = self.calibrator(element);
        let kind = &self.sheets[scalar].kind;
        if own.is_some() && !matches!(kind, Kind::Integer(_) | Kind::Float(..) | Kind::Generic) {
            self.error(&element.at, "SEDS 3.11", format!("{} cannot be calibrated", kind.noun()));
        }
        let calibrator = own.or_else(|| self.sheets[scalar].calibrator.clone());
        let [nominal, safe] = ["NominalRangeSet", "SafeRangeSet"]
            .map(|tag| element.child(tag).and_then(|range| self.range(range, scalar)));
        if let (Some(nominal @ Range::Between(..)), Some(safe @ Range::Between(..))) =
            (&nominal, &safe)
            && nominal.and(safe) != *nominal
        {
            let at = element.at.part("NominalRangeSet");
            self.warn(&at, "SEDS 3.11", "the nominal range goes beyond the safe range");
        }
        Field { about, ty, calibrator, nominal, safe }
    }

    /// `ty` with the element's own encoding, valid range and dimensions.
    pub(super) fn instance(
        &mut self,
        mut ty: TypeId,
        element: &Element,
        scope: Scope,
    ) -> Option<TypeId> {
        let refines =
            |child: &&Element| child.tag() == "ValidRange" || child.tag().ends_with("DataEncoding");
        if let Some(child) = element.children.iter().find(refines) {
            ty = self.refine_innermost(ty, element, child, scope)?;
        }
        match element.child("ArrayDimensions") {
            Some(dimensions) => self.array(ty, dimensions, inline(&element.at), scope),
            None => Some(ty),
        }
    }

    /// On an array, an encoding or a range is for the elements.
    fn refine_innermost(
        &mut self,
        ty: TypeId,
        element: &Element,
        first: &Element,
        scope: Scope,
    ) -> Option<TypeId> {
        match self.sheets[ty].kind {
            Kind::Array { element: item, length, index } => {
                let item = self.refine_innermost(item, element, first, scope)?;
                let mut data =
                    plain(inline(&element.at), scope, Kind::Array { element: item, length, index });
                data.base = Some(ty);
                self.add(data)
            }
            Kind::Generic if Some(ty) == self.unknown => Some(ty),
            Kind::Generic => {
                self.warn(
                    &first.at,
                    "SEDS 3.11",
                    format!("`{}` is ignored on a generic type", first.tag()),
                );
                Some(ty)
            }
            _ => self.refine(self.derive(ty, inline(&element.at), scope), element, "ValidRange"),
        }
    }

    /// Checks that a value of `from` can go where `to` is expected. Numbers of one kind always can:
    /// whether the value is in range is only known when it moves.
    pub(super) fn check_match(&mut self, from: TypeId, to: TypeId, at: &Position) {
        let (source, target) = (self.sheets.type_name(from), self.sheets.type_name(to));
        let message = format!("the type `{source}` does not match `{target}`");
        match self.matches(from, to) {
            Some(true) => {}
            Some(false) => self.warn(at, "SEDS 4.3", message + ", so its number is converted"),
            None => self.error(at, "SEDS 4.3", message),
        }
    }

    /// Whether the types match, or only a number carries over, or neither.
    fn matches(&self, from: TypeId, to: TypeId) -> Option<bool> {
        use Kind::{Array, Container, Enumerated, Float, Generic, Integer};
        let sheets = &self.sheets;
        match (&sheets[from].kind, &sheets[to].kind) {
            (Generic, _) | (_, Generic) | (Integer(_), Integer(_) | Float(..)) => Some(true),
            (Enumerated(_, a), Enumerated(_, b)) => Some(a == b),
            (Float(..), Float(..)) => Some(true),
            (Integer(_) | Float(..) | Enumerated(..), Integer(_) | Float(..) | Enumerated(..)) => {
                Some(false)
            }
            (Array { element: a, length: m, .. }, Array { element: b, length: n, .. }) => {
                self.matches(*a, *b).filter(|_| m == n)
            }
            (Container(_), Container(_)) => {
                (sheets.descends(from, to) || sheets.descends(to, from)).then_some(true)
            }
            (a, b) => (std::mem::discriminant(a) == std::mem::discriminant(b)).then_some(true),
        }
    }
}
