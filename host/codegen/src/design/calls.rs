//! Operations and the accessors of properties: what each type declares, inherits and overrides.

use wasmp_smdl::types::{Field, Operation, Parameter, Property};
use wasmp_smdl::{Linked, Named, TypeId, Xlink};
use wasmp_types::{Access, Direction};
use wasmp_xml::Position;

use super::Design;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Operation,
    Getter,
    Setter,
}

/// One function of an interface, a class or a model.
#[derive(Clone)]
pub struct Call<'a> {
    pub at: &'a Position,
    pub named: &'a Named,
    pub role: Role,
    /// All but the result. A setter has one, which the catalogue does not name.
    pub parameters: Vec<(Option<&'a Parameter>, Direction, TypeId)>,
    pub result: Option<TypeId>,
    pub raises: &'a [Xlink],
    /// The field that holds a property's value, and the type that has it.
    pub field: Option<(TypeId, &'a Field)>,
    pub is_abstract: bool,
}

impl Call<'_> {
    /// Whether one of the two overrides the other.
    pub fn matches(&self, other: &Call<'_>) -> bool {
        (&self.named.name, self.role) == (&other.named.name, other.role)
    }

    pub fn has_signature_of(&self, other: &Call<'_>) -> bool {
        let shape = |call: &Call<'_>| -> Vec<_> {
            call.parameters.iter().map(|&(_, direction, ty)| (direction, ty)).collect()
        };
        self.result == other.result && shape(self) == shape(other)
    }

    /// The types of its parameters and its result.
    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.parameters.iter().map(|&(.., ty)| ty).chain(self.result)
    }
}

impl Design {
    /// Every function that a type itself declares.
    pub(crate) fn declared_calls(&self, id: TypeId) -> Vec<Call<'_>> {
        let (_, properties, operations) = self.kind(id).features();
        let accessors = properties.iter().flat_map(|property| self.accessors(property));
        accessors.chain(operations.iter().map(|operation| self.operation(operation))).collect()
    }

    /// Those whose values can be published. Of overloads, the last replaces the others (5.2.2.1c).
    pub(crate) fn own_calls(&self, id: TypeId) -> Vec<Call<'_>> {
        let mut calls: Vec<Call<'_>> = Vec::new();
        for call in self.declared_calls(id) {
            if call.types().all(|ty| self.is_data(ty)) && !self.all.flag(call.named, "Constructor")
            {
                calls.retain(|earlier| !earlier.matches(&call));
                calls.push(call);
            }
        }
        calls
    }

    /// What a model defines: its own functions, then those of its interfaces that no base has.
    pub(crate) fn calls(&self, model: TypeId) -> Vec<Call<'_>> {
        let inherited = self.base(model).map(|base| self.all_calls(base)).unwrap_or_default();
        self.calls_beyond(model, &inherited)
    }

    /// Every function of a model, with the model that defines it.
    pub(crate) fn all_calls(&self, model: TypeId) -> Vec<(TypeId, Call<'_>)> {
        let mut calls = self.base(model).map(|base| self.all_calls(base)).unwrap_or_default();
        for call in self.calls_beyond(model, &calls) {
            calls.retain(|(_, inherited)| !inherited.matches(&call));
            calls.push((model, call));
        }
        calls
    }

    fn calls_beyond(&self, model: TypeId, inherited: &[(TypeId, Call<'_>)]) -> Vec<Call<'_>> {
        let mut calls = self.own_calls(model);
        for call in self.all_interfaces(model).into_iter().flat_map(|it| self.own_calls(it)) {
            let mut known = calls.iter().chain(inherited.iter().map(|(_, call)| call));
            if !known.any(|known| known.matches(&call)) {
                calls.push(Call { is_abstract: false, ..call });
            }
        }
        calls
    }

    /// Whether a model can have no instances, as it leaves a function to those derived from it.
    pub(crate) fn is_abstract(&self, model: TypeId) -> bool {
        self.all_calls(model).iter().any(|(_, call)| call.is_abstract)
    }

    fn accessors<'a>(&'a self, property: &'a Property) -> impl Iterator<Item = Call<'a>> {
        let ty = self.target(&property.ty);
        let field =
            property.attached_field.as_ref().and_then(|link| match self.all.resolve(link) {
                Ok((_, Linked::Field(owner, index))) => {
                    Some((owner, &self.kind(owner).fields()[index]))
                }
                _ => None,
            });
        let getter = Call {
            at: &property.at,
            named: &property.named,
            role: Role::Getter,
            parameters: Vec::new(),
            result: Some(ty),
            raises: &property.get_raises,
            field: field.filter(|(_, field)| self.target(&field.ty) == ty),
            is_abstract: self.all.flag(&property.named, "Abstract"),
        };
        let setter = Call {
            role: Role::Setter,
            parameters: vec![(None, Direction::In, ty)],
            result: None,
            raises: &property.set_raises,
            ..getter.clone()
        };
        let getter = (property.access != Access::WriteOnly).then_some(getter);
        getter.into_iter().chain((property.access != Access::ReadOnly).then_some(setter))
    }

    fn operation<'a>(&self, operation: &'a Operation) -> Call<'a> {
        let typed =
            operation.parameters.iter().map(|it| (Some(it), it.direction, self.target(&it.ty)));
        let (results, parameters): (Vec<_>, _) =
            typed.partition(|&(_, direction, _)| direction == Direction::Return);
        Call {
            at: &operation.at,
            named: &operation.named,
            role: Role::Operation,
            parameters,
            result: results.first().map(|&(.., ty)| ty),
            raises: &operation.raises,
            field: None,
            is_abstract: self.all.flag(&operation.named, "Abstract"),
        }
    }
}
