//! The member functions of a type, with what each overrides and who writes it.

use wasmp_smdl::TypeId;
use wasmp_smdl::types::{Field, Parameter, TypeKind, Visibility};
use wasmp_types::{Direction, Primitive};

use super::members::Holding;
use super::names::Names;
use crate::design::Call;

#[derive(Clone, Copy, PartialEq)]
pub enum By {
    Value,
    Pointer,
    Reference,
}

/// The type of a parameter, a result or an association.
#[derive(Clone, Copy)]
pub struct Passed {
    pub ty: TypeId,
    pub by: By,
    pub is_const: bool,
}

#[derive(Clone)]
pub struct Argument<'a> {
    pub name: String,
    pub passed: Passed,
    pub direction: Direction,
    /// A setter has none.
    pub parameter: Option<&'a Parameter>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Plain,
    Static,
    Virtual,
    Override,
    Constructor,
    /// An operator that has both of its operands as parameters.
    Friend,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Pure,
    Authored,
    /// It reads or writes a field of that type.
    Attached(TypeId, &'a Field),
    /// It answers for an interface with a function of the base, which knows nothing of that.
    Inherited,
}

#[derive(Clone)]
pub struct Function<'a> {
    pub call: Call<'a>,
    pub name: String,
    pub arguments: Vec<Argument<'a>>,
    pub result: Option<Passed>,
    /// The parameter that is the result of an operation.
    pub returned: Option<&'a Parameter>,
    pub is_const: bool,
    pub visibility: Visibility,
    pub form: Form,
    pub body: Body<'a>,
}

impl Function<'_> {
    pub fn is(&self, call: &Call<'_>) -> bool {
        self.call.matches(call) && self.call.has_signature_of(call)
    }

    /// Whether a call that suits `other` suits this too.
    fn has_form_of(&self, other: &Self) -> bool {
        let ways = |it: &Self| -> Vec<_> {
            it.arguments
                .iter()
                .map(|it| it.passed)
                .chain(it.result)
                .map(|it| (it.by, it.is_const))
                .collect()
        };
        (&self.name, self.is_const) == (&other.name, other.is_const) && ways(self) == ways(other)
    }
}

impl<'a> Names<'a> {
    /// What the class of a type declares: its own functions, then those that its interfaces need.
    pub fn functions(&self, id: TypeId) -> Vec<Function<'a>> {
        let design = self.design;
        let above =
            design.all.lineage(id).into_iter().filter(|&it| it != id && !design[it].is_standard);
        let inherited: Vec<_> = above.flat_map(|it| self.declared(it)).collect();
        let own = self.declared(id);
        let mut functions = own.clone();
        for function in functions.iter_mut().filter(|it| it.form != Form::Constructor) {
            let has_twin = own.iter().filter(|it| it.is(&function.call)).count() > 1;
            let is_overridden = |it: &&Function<'_>| {
                it.form == Form::Virtual
                    && it.is(&function.call)
                    && (!has_twin || it.is_const == function.is_const)
            };
            // Other attributes would make it an overload, so the first declaration decides.
            if let Some(first) = inherited.iter().find(is_overridden) {
                (function.name, function.result) = (first.name.clone(), first.result);
                (function.is_const, function.form) = (first.is_const, Form::Override);
                function
                    .arguments
                    .iter_mut()
                    .zip(&first.arguments)
                    .for_each(|(it, first)| it.passed = first.passed);
            }
        }
        if design.kind(id).component().is_some() {
            self.add_promised(id, &mut functions);
        }
        functions.sort_by_key(|it| it.form != Form::Constructor);
        for function in &mut functions {
            if let (Body::Authored, Some((owner, field))) = (function.body, function.call.field)
                && self.can_reach(id, function, owner, field)
            {
                function.body = Body::Attached(owner, field);
            }
        }
        functions
    }

    fn add_promised(&self, model: TypeId, functions: &mut Vec<Function<'a>>) {
        let design = self.design;
        let kept = design.base(model).map(|base| design.all.lineage(base)).unwrap_or_default();
        let new = design.all_interfaces(model).into_iter().filter(|it| !kept.contains(it));
        let promised: Vec<_> = new.flat_map(|interface| self.functions(interface)).collect();
        if promised.is_empty() {
            return;
        }
        let inherited: Vec<_> =
            design.ancestry(model).skip(1).flat_map(|it| self.functions(it)).collect();
        for function in promised {
            if !functions.iter().any(|it| it.is(&function.call) && it.is_const == function.is_const)
            {
                let nearest = inherited.iter().find(|it| it.is(&function.call));
                let body = match nearest.map(|it| (it, it.body)) {
                    Some((_, Body::Pure)) => Body::Pure,
                    Some((it, _))
                        if it.visibility != Visibility::Private && it.has_form_of(&function) =>
                    {
                        Body::Inherited
                    }
                    _ => Body::Authored,
                };
                functions.push(Function { form: Form::Override, body, ..function });
            }
        }
    }

    /// Whether a model leaves a function to those derived from it.
    pub fn is_abstract(&self, id: TypeId) -> bool {
        let all: Vec<_> = self.design.ancestry(id).flat_map(|it| self.functions(it)).collect();
        let nearest =
            |function: &Function<'_>| all.iter().find(|it| it.is(&function.call)).map(|it| it.body);
        all.iter().any(|function| matches!(nearest(function), Some(Body::Pure)))
    }

    /// Whether a type has functions that only a person can write.
    pub fn has_behaviour(&self, id: TypeId) -> bool {
        self.design.is_model(id)
            || self.design.is_data(id)
                && self.functions(id).iter().any(|it| matches!(it.body, Body::Authored))
    }

    fn can_reach(&self, id: TypeId, accessor: &Function<'_>, owner: TypeId, field: &Field) -> bool {
        let holding = self.holding(owner, field);
        let passed = accessor.result.unwrap_or_else(|| accessor.arguments[0].passed);
        (owner == id || field.visibility.is_some_and(|it| it != Visibility::Private))
            && (accessor.form != Form::Static || holding == Holding::Static)
            && (passed.by == By::Value || matches!(holding, Holding::Plain | Holding::Static))
    }

    /// A type's own functions, as if it had no bases.
    fn declared(&self, id: TypeId) -> Vec<Function<'a>> {
        let mut functions: Vec<Function<'a>> = Vec::new();
        for call in self.design.declared_calls(id) {
            if call.types().all(|ty| self.is_mapped(ty)) {
                let mut function = self.function(id, call);
                // Two types of a catalogue may be one to C++, which then cannot overload on them.
                let mut number = 1;
                while functions.iter().any(|it| self.clash(it, &function)) {
                    number += 1;
                    function.name = self.made_up(&format!("{}_{number}", function.call.named.name));
                    if function.form == Form::Constructor {
                        function.form = Form::Plain;
                    }
                }
                functions.push(function);
            }
        }
        functions
    }

    fn clash(&self, one: &Function<'_>, other: &Function<'_>) -> bool {
        let shape = |function: &Function<'_>| -> Vec<_> {
            let key = |&Passed { ty, by, .. }: &Passed| match (
                self.design.kind(ty),
                self.design.all.primitive(ty),
            ) {
                (TypeKind::Enumeration(_) | TypeKind::String(_), _) | (_, None) => (Err(ty), by),
                (_, Some(Primitive::Duration | Primitive::DateTime)) => (Ok(Primitive::Int64), by),
                (_, Some(primitive)) => (Ok(primitive), by),
            };
            function.arguments.iter().map(|it| key(&it.passed)).collect()
        };
        one.name == other.name && one.is_const == other.is_const && shape(one) == shape(other)
    }
}
