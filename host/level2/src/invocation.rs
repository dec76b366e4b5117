//! Calls of operations and setters, checked once and then made any number of times (5.2.3, 5.2.4).

use wasmp_kernel::{
    Access, Declared, Direction, ExceptionKind, Kernel, Member, MemberKind, Result, Simple,
};
use wasmp_smdl::assembly::ParameterValue;
use wasmp_smdl::plan::Target;
use wasmp_smdl::rules;
use wasmp_smdl::value::Value;
use wasmp_xml::{Diagnostic, Diagnostics, Position};

use crate::error::thrown;
use crate::values::Patch;

/// A call whose values suit its member.
#[derive(Clone)]
pub struct Invocation {
    pub at: Position,
    pub member: Member,
    leaves: Vec<Simple>,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Setter,
    /// With the leaves that the operation must return, and where they start among its results.
    Operation(Option<(usize, Vec<Simple>)>),
}

impl Invocation {
    pub fn setter(
        kernel: &Kernel,
        member: Member,
        target: &Target,
        value: &Value,
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let declared = kernel.declared(member).map_err(|error| thrown(&target.at, &error))?;
        if matches!(declared.def.kind, MemberKind::Property(_, Access::ReadOnly)) {
            return Err(target
                .position()
                .error(format!("`{}` is read-only", kernel.path(member)))
                .rule(rules::READ_ONLY));
        }
        let patch = Patch::new(value, &declared.ty, warnings)
            .map_err(|problem| problem.rule(rules::PROPERTY_VALUE))?;
        Ok(Self {
            at: target.at.clone(),
            member,
            leaves: patch.into_leaves(&declared.ty),
            kind: Kind::Setter,
        })
    }

    pub fn operation(
        kernel: &Kernel,
        member: Member,
        target: &Target,
        given: &[ParameterValue],
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let declared = kernel.declared(member).map_err(|error| thrown(&target.at, &error))?;
        let values = arrange(&declared, given, warnings)
            .map_err(|problem| problem.rule(rules::OPERATION_CALL))?;
        let (mut leaves, mut expected, mut results) = (Vec::new(), None, 0);
        for ((parameter, ty), value) in
            declared.parameters().iter().zip(&declared.parameter_types).zip(values)
        {
            match (parameter.direction, value) {
                (Direction::Return, value) => expected = value.map(|value| (results, value)),
                (_, Some(value)) => leaves.extend(value),
                (Direction::Out, None) => {}
                (_, None) => {
                    let message = format!(
                        "`{}` needs a value for its parameter `{}`",
                        declared.def.name, parameter.name
                    );
                    return Err(target.position().error(message).rule(rules::OPERATION_CALL));
                }
            }
            results += if parameter.direction.is_output() { ty.leaves() as usize } else { 0 };
        }
        Ok(Self { at: target.at.clone(), member, leaves, kind: Kind::Operation(expected) })
    }

    pub fn run(&self, kernel: &Kernel) -> Result {
        let Kind::Operation(expected) = &self.kind else {
            return kernel.write_property(self.member, self.leaves.clone());
        };
        let results = kernel.invoke_leaves(self.member, self.leaves.clone())?;
        let Some((first, expected)) = expected else { return Ok(()) };
        let is_nan = |value: &Simple| value.as_float().is_some_and(f64::is_nan);
        match results[*first..]
            .iter()
            .zip(expected)
            .find(|(a, b)| a != b && !(is_nan(a) && is_nan(b)))
        {
            None => Ok(()),
            Some((actual, expected)) => Err(ExceptionKind::InvalidReturnValue.with(format!(
                "`{}` returned `{}`, but `{}` is expected",
                kernel.path(self.member),
                wasmp_kernel::printable(&actual.to_string()),
                wasmp_kernel::printable(&expected.to_string()),
            ))),
        }
    }
}

/// The leaves that are given for each parameter, in the operation's order.
fn arrange(
    operation: &Declared,
    given: &[ParameterValue],
    warnings: &mut Diagnostics,
) -> Result<Vec<Option<Vec<Simple>>>, Diagnostic> {
    let parameters = operation.parameters();
    let names: Vec<_> =
        parameters.iter().map(|it| if it.name.is_empty() { "return" } else { &it.name }).collect();
    let result = parameters.iter().position(|it| it.direction == Direction::Return);
    let (mut values, mut reached) = (vec![None; parameters.len()], 0);
    for ParameterValue { at, parameter: name, value, .. } in given {
        let wrong = |what: &str| {
            at.part("Parameter").error(format!("`{}` {what} `{name}`", operation.def.name))
        };
        let index =
            names.iter().position(|known| known == name).or(result.filter(|_| name == "return"));
        let index = index.ok_or_else(|| wrong("has no parameter").suggest(name, &names))?;
        if parameters[index].direction == Direction::Out {
            return Err(wrong("takes no value for its out parameter"));
        }
        if Some(index) != result && index < std::mem::replace(&mut reached, index) {
            warnings.push(
                wrong("has an earlier place in its signature for")
                    .lenient()
                    .rule(rules::PARAMETER_ORDER),
            );
        }
        let ty = &operation.parameter_types[index];
        if values[index].replace(Patch::new(value, ty, warnings)?.into_leaves(ty)).is_some() {
            return Err(wrong("is given two values for"));
        }
    }
    Ok(values)
}
