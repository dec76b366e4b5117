//! What the attributes of an operation or a property make of its function (6.1.4.5 to 6.1.4.7).

use wasmp_smdl::types::{Parameter, TypeKind, Visibility};
use wasmp_smdl::{Named, TypeId};
use wasmp_types::{Direction, Simple};

use super::functions::{Argument, Body, By, Form, Function, Passed};
use super::names::Names;
use crate::design::{Call, Role};
use crate::source::is_in;

/// Table 6-7, in the order of `OperatorKind`.
const OPERATORS: [&str; 21] = [
    "", "+", "-", "=", "+=", "-=", "*=", "/=", "%=", ">", "<", "==", "<=", ">=", "!=", "[]", "+",
    "-", "*", "/", "%",
];

impl<'a> Names<'a> {
    pub fn function(&self, id: TypeId, call: Call<'a>) -> Function<'a> {
        let (design, named) = (self.design, call.named);
        let (kind, flag) = (design.kind(id), |name| design.all.flag(named, name));
        let is_interface = matches!(kind, TypeKind::Interface(_));
        let (_, properties, operations) = kind.features();
        let operation = operations.iter().find(|it| std::ptr::eq(&it.named, named));
        let property = properties.iter().find(|it| std::ptr::eq(&it.named, named));
        let visibility =
            operation.and_then(|it| it.visibility).or(property.and_then(|it| it.visibility));
        let returned = operation
            .and_then(|it| it.parameters.iter().find(|it| it.direction == Direction::Return));

        let argument =
            |&(parameter, direction, ty): &(Option<&'a Parameter>, Direction, TypeId)| {
                match parameter {
                    Some(it) => {
                        let name = self.free(
                            &it.named.name,
                            is_in("arguments request result", &it.named.name),
                        );
                        Argument {
                            name,
                            passed: self.passed(&it.named, ty, direction),
                            direction,
                            parameter,
                        }
                    }
                    None => Argument {
                        name: "value".into(),
                        passed: self.passed(named, ty, Direction::Return),
                        direction,
                        parameter,
                    },
                }
            };
        let mut arguments: Vec<_> = call.parameters.iter().map(argument).collect();
        let mut result = call
            .result
            .map(|ty| self.passed(returned.map_or(named, |it| &it.named), ty, Direction::Return));

        let is_pure = is_interface || call.is_abstract;
        let mut form = match self.setting(named, "Virtual").unwrap_or(kind.is_reference()) {
            _ if is_pure => Form::Virtual,
            _ if flag("Static") => Form::Static,
            true => Form::Virtual,
            false => Form::Plain,
        };
        let mut name = match call.role {
            Role::Getter => format!("get_{}", named.name),
            Role::Setter => format!("set_{}", named.name),
            Role::Operation => self.member(id, &named.name),
        };
        if flag("Constructor") && !is_interface {
            (name, form) = (self.name(id), Form::Constructor);
            if let [Argument { passed, .. }] = &mut arguments[..]
                && (passed.ty, passed.by) == (id, By::Value)
            {
                (passed.by, passed.is_const) = (By::Reference, true);
            }
        } else if let Some((symbol, operands)) = self.operator(named) {
            if arguments.len() + 1 == operands && form != Form::Static {
                name = format!("operator{symbol}");
            } else if arguments.len() == operands
                && !kind.is_reference()
                && !is_pure
                && !["=", "[]"].contains(&symbol)
                && arguments.iter().any(|it| it.passed.ty == id && it.passed.by != By::Pointer)
            {
                (name, form) = (format!("operator{symbol}"), Form::Friend);
            }
        }
        let is_const = matches!(form, Form::Plain | Form::Virtual)
            && call.role != Role::Setter
            && (flag("Const") || flag("ConstGetter"));
        // A constant getter cannot give out its field to be written.
        if let Some(result) = result.as_mut().filter(|_| is_const && call.field.is_some()) {
            result.is_const |= !design.kind(result.ty).is_reference();
        }
        // Fields and arrays need a default constructor that they can call.
        let is_public = is_interface || form == Form::Constructor && arguments.is_empty();
        let visibility =
            if is_public { Visibility::Public } else { visibility.unwrap_or(Visibility::Private) };
        let body = if is_pure && form == Form::Virtual { Body::Pure } else { Body::Authored };
        Function { call, name, arguments, result, returned, is_const, visibility, form, body }
    }

    /// An operation's operator, and the number of its operands.
    fn operator(&self, named: &Named) -> Option<(&'static str, usize)> {
        let number = self.design.all.attribute(named, "Operator")?.simple()?.as_integer()?;
        let symbol = OPERATORS.get(usize::try_from(number).ok()?).filter(|it| !it.is_empty())?;
        Some((symbol, if number <= 2 { 1 } else { 2 }))
    }

    /// Table 6-5, and the attributes that overrule it. A property or an association is like a result.
    pub fn passed(&self, named: &Named, ty: TypeId, direction: Direction) -> Passed {
        let kind = self.design.kind(ty);
        let usual = match direction {
            Direction::In if kind.is_reference() => By::Reference,
            _ if kind.is_reference() => By::Pointer,
            Direction::In | Direction::Return => By::Value,
            _ if matches!(kind, TypeKind::ValueReference(_)) => By::Value,
            _ => By::Pointer,
        };
        let by = match (self.setting(named, "ByPointer"), self.setting(named, "ByReference"), usual)
        {
            (Some(true), ..) => By::Pointer,
            (_, Some(true), _) => By::Reference,
            // A component has no copies.
            _ if kind.is_reference() => usual,
            (Some(false), _, By::Pointer) => By::Value,
            _ => usual,
        };
        let is_const =
            self.setting(named, "Const").unwrap_or(direction == Direction::In && !kind.is_value());
        Passed { ty, by, is_const }
    }

    /// The value of a Boolean attribute, if it is set.
    fn setting(&self, named: &Named, attribute: &str) -> Option<bool> {
        Some(self.design.all.attribute(named, attribute)?.simple()? == &Simple::Bool(true))
    }
}
