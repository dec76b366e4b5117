//! Dynamic invocation of operations and properties (5.2.7).

use std::rc::Rc;

use crate::ExceptionKind::{
    InvalidAccess, InvalidOperationName, InvalidParameterCount, InvalidParameterIndex,
    InvalidParameterType, InvalidParameterValue, InvalidPropertyValue, InvalidReturnValue,
    VoidOperation,
};
use crate::{
    Access, Declared, Direction, Exception, ExceptionKind, Kernel, Member, MemberKind, Result,
    Simple, Type, Value, did_you_mean, printable,
};

/// A call of an operation, with its parameters by name (5.2.7.2). They start at zero.
#[derive(Clone, Debug)]
pub struct Request {
    operation: Member,
    declared: Rc<Declared>,
    /// The leaves of each parameter.
    values: Vec<Vec<Simple>>,
}

impl Request {
    /// The operation and its parameters.
    pub fn operation(&self) -> &Declared {
        &self.declared
    }

    /// Sets a parameter, converting as [`Value`] describes.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<&mut Self> {
        let index = self.index(name)?;
        let mut leaves = self.values[index].clone();
        self.declared.parameter_types[index].assign(&value.into(), &mut leaves).map_err(
            |reason| {
                InvalidParameterValue.with(format!("{}({name}): {reason}", self.declared.def.name))
            },
        )?;
        self.values[index] = leaves;
        Ok(self)
    }

    /// A parameter: as it was set, or as the operation left it.
    pub fn get(&self, name: &str) -> Result<Value> {
        Ok(self.value(self.index(name)?))
    }

    /// What the operation returned.
    pub fn result(&self) -> Result<Value> {
        let index =
            self.declared.parameters().iter().position(|p| p.direction == Direction::Return);
        let void = || VoidOperation.with(format!("`{}` returns nothing", self.declared.def.name));
        index.map(|index| self.value(index)).ok_or_else(void)
    }

    fn value(&self, index: usize) -> Value {
        self.declared.parameter_types[index].value(&mut self.values[index].iter().cloned())
    }

    fn index(&self, name: &str) -> Result<usize> {
        let parameters = self.declared.parameters();
        let index =
            parameters.iter().position(|p| p.name == name && p.direction != Direction::Return);
        index.ok_or_else(|| {
            let hint = did_you_mean(name, parameters.iter().map(|parameter| &parameter.name));
            let operation = &self.declared.def.name;
            InvalidParameterIndex
                .with(format!("`{operation}` has no parameter `{}`{hint}", printable(name)))
        })
    }
}

/// The types of the parameters that travel one way.
fn travelling(
    declared: &Declared,
    way: fn(Direction) -> bool,
) -> impl Iterator<Item = &Rc<Type>> + Clone {
    let parameters = declared.parameters().iter().zip(&declared.parameter_types);
    parameters.filter(move |(parameter, _)| way(parameter.direction)).map(|(_, ty)| ty)
}

impl Kernel {
    /// Prepares a call of an operation.
    pub fn request(&self, operation: Member) -> Result<Request> {
        let declared = self.operation(operation)?;
        let values = declared.parameter_types.iter().map(|ty| ty.zero()).collect();
        Ok(Request { operation, declared, values })
    }

    /// Calls an operation, and leaves its results in the request.
    pub fn invoke(&self, request: &mut Request) -> Result {
        let parameters = request.declared.parameters();
        let inputs = parameters.iter().zip(&request.values).filter(|(p, _)| p.direction.is_input());
        let arguments = inputs.flat_map(|(_, leaves)| leaves).cloned().collect();
        let results = self.invoke_leaves(request.operation, arguments)?;
        let outputs =
            parameters.iter().zip(&mut request.values).filter(|(p, _)| p.direction.is_output());
        outputs
            .flat_map(|(_, leaves)| leaves)
            .zip(results)
            .for_each(|(leaf, result)| *leaf = result);
        Ok(())
    }

    /// Calls an operation with the leaves of its in and in-out parameters, one after the other,
    /// and gives those of its out, in-out and return parameters.
    #[doc(hidden)]
    pub fn invoke_leaves(&self, operation: Member, arguments: Vec<Simple>) -> Result<Vec<Simple>> {
        let declared = self.operation(operation)?;
        let inputs = travelling(&declared, Direction::is_input);
        self.check_leaves(
            operation,
            inputs,
            &arguments,
            &[InvalidParameterCount, InvalidParameterType],
        )?;
        let results = self.call(operation, |package| package.invoke(self, operation, arguments))?;
        let outputs = travelling(&declared, Direction::is_output);
        self.check_leaves(operation, outputs, &results, &[InvalidReturnValue, InvalidReturnValue])?;
        Ok(results)
    }

    fn operation(&self, member: Member) -> Result<Rc<Declared>> {
        let declared = self.declared(member)?;
        match &declared.def.kind {
            MemberKind::Operation(_) => Ok(declared),
            kind => Err(InvalidOperationName.with(format!(
                "{} is {}, not an operation",
                self.path(member),
                kind.noun()
            ))),
        }
    }

    fn check_leaves<'a>(
        &self,
        member: Member,
        types: impl Iterator<Item = &'a Rc<Type>> + Clone,
        mut leaves: &[Simple],
        [wrong_count, wrong_kind]: &[ExceptionKind; 2],
    ) -> Result {
        let expected: usize = types.clone().map(|ty| ty.leaves() as usize).sum();
        if expected != leaves.len() {
            let message = format!(
                "{}: expected {expected} simple values, found {}",
                self.path(member),
                leaves.len()
            );
            return Err(wrong_count.clone().with(message));
        }
        for ty in types {
            let value;
            (value, leaves) = leaves.split_at(ty.leaves() as usize);
            ty.check_kinds(0, value).map_err(|reason| {
                wrong_kind.clone().with(format!("{}: {reason}", self.path(member)))
            })?;
        }
        Ok(())
    }

    /// The value of a property.
    pub fn get_property(&self, property: Member) -> Result<Value> {
        let leaves = self.read_property(property)?;
        Ok(self.declared(property)?.ty.value(&mut leaves.into_iter()))
    }

    /// Sets a property, converting as [`Value`] describes.
    pub fn set_property(&self, property: Member, value: impl Into<Value>) -> Result {
        let ty = self.property(property, Access::ReadOnly)?;
        let mut leaves = match ty.primitive() {
            None if self.property(property, Access::WriteOnly).is_ok() => {
                self.read_property(property)?
            }
            _ => ty.zero(),
        };
        ty.assign(&value.into(), &mut leaves)
            .map_err(|reason| self.invalid_property(property, &reason))?;
        self.write_property(property, leaves)
    }

    /// The leaves of a property.
    #[doc(hidden)]
    pub fn read_property(&self, property: Member) -> Result<Vec<Simple>> {
        let ty = self.property(property, Access::WriteOnly)?;
        let leaves = self.call(property, |package| package.get_property(self, property))?;
        self.check_leaves(
            property,
            [&ty].into_iter(),
            &leaves,
            &[InvalidPropertyValue, InvalidPropertyValue],
        )?;
        Ok(leaves)
    }

    /// Sets a property from leaves of exactly the right kinds.
    #[doc(hidden)]
    pub fn write_property(&self, property: Member, leaves: Vec<Simple>) -> Result {
        let ty = self.property(property, Access::ReadOnly)?;
        ty.check(&leaves).map_err(|reason| self.invalid_property(property, &reason))?;
        self.call(property, |package| package.set_property(self, property, leaves))
    }

    fn invalid_property(&self, property: Member, reason: &str) -> Exception {
        InvalidPropertyValue.with(format!("{}: {reason}", self.path(property)))
    }

    /// The type of a property whose access is not `barred`.
    fn property(&self, member: Member, barred: Access) -> Result<Rc<Type>> {
        let access = self.expect(member, "a property", |kind| match kind {
            MemberKind::Property(_, access) => Some(*access),
            _ => None,
        })?;
        if access == barred {
            return Err(InvalidAccess.with(format!("{} is {access}", self.path(member))));
        }
        Ok(self.declared(member)?.ty.clone())
    }
}
