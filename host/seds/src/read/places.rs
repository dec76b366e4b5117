//! Variables, arguments and literals as operands (4.3).

use wasmp_xml::{Diagnostic, Element, Position};

use super::{Node, Reader, Scope};
use crate::model::{Component, Field, Kind, Operand, Place, Root, Step};
use crate::path::{Reached, Segment, segments};
use crate::{TypeId, expression, limits};

/// What the names in a statement can mean.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) component: &'a Component,
    pub(super) arguments: &'a [Field],
    /// The interfaces that could not be read.
    pub(super) broken: &'a [&'a str],
    pub(super) scope: Scope,
}

impl Frame<'_> {
    fn roots(&self) -> impl Iterator<Item = (Root, &Field)> {
        let variables = self.component.variables.iter().enumerate();
        (self.arguments.iter().enumerate().map(|(index, field)| (Root::Argument(index), field)))
            .chain(variables.map(|(index, variable)| (Root::Variable(index), &variable.field)))
    }
}

impl Reader<'_> {
    /// The place that an attribute names. The schema has some as text instead.
    pub(super) fn place(
        &mut self,
        element: &Element,
        attribute: &str,
        frame: Frame,
    ) -> Option<Place> {
        let text = match element.attribute(attribute) {
            Some(_) => element.get(attribute)?,
            None if attribute == "variableRef" && element.tag() != "ParameterMap" => {
                element.word()?
            }
            None => return None,
        };
        match self.parse_place(text, frame, 0) {
            Ok(place) => Some(place),
            Err(problem) => {
                let problem = problem?.at(element.at.part(attribute)).rule("SEDS 4.3");
                // Demo-Sat-2's tools take no notice of letter case.
                let place = self.parse_place(&self.recased(text, frame), frame, 0).ok();
                self.problems.push(if place.is_some() { problem.lenient() } else { problem });
                place
            }
        }
    }

    /// The path with each name spelt as it is declared.
    fn recased(&self, text: &str, frame: Frame) -> String {
        let mut path = String::new();
        let mut fields: Vec<&Field> = frame.roots().map(|(_, field)| field).collect();
        for part in text.splitn(limits::NESTING, '.') {
            let (name, indices) = part.split_at(part.find('[').unwrap_or(part.len()));
            let mut names = fields.iter().map(|field| field.about.name.as_str());
            let name = names.find(|other| other.eq_ignore_ascii_case(name)).unwrap_or(name);
            path.extend([if path.is_empty() { "" } else { "." }, name, indices]);
            let place = self.parse_place(&path, frame, 0).ok();
            let container = place.and_then(|place| self.sheets[place.ty].container());
            fields = container.iter().flat_map(|it| &it.entries).map(|it| &it.field).collect();
        }
        path
    }

    /// A place that is written to.
    pub(super) fn target(
        &mut self,
        element: &Element,
        attribute: &str,
        frame: Frame,
    ) -> Option<Place> {
        let place = self.place(element, attribute, frame)?;
        if matches!(place.root, Root::Variable(index) if frame.component.variables[index].read_only)
        {
            self.error(
                &element.at.part(attribute),
                "SEDS 3.14",
                format!("`{}` is read-only", place.text),
            );
        }
        Some(place)
    }

    fn parse_place(
        &self,
        text: &str,
        frame: Frame,
        depth: usize,
    ) -> Result<Place, Option<Diagnostic>> {
        let problem = |message: String| Position::default().error(message);
        if depth > limits::NESTING {
            return Err(Some(problem(format!(
                "over the limit of {} nested indices",
                limits::NESTING
            ))));
        }
        let segments = segments(text)?;
        let (Segment::Name(name) | Segment::Index(name)) = segments[0];
        let (root, field) =
            frame.roots().find(|(_, field)| field.about.name == name).ok_or_else(|| {
                let names = frame.roots().map(|(_, field)| &field.about.name);
                problem(format!("there is no variable or argument `{name}`")).suggest(name, names)
            })?;
        let (mut steps, mut reached) = (Vec::new(), Reached { ty: field.ty, is_list: false });
        for &segment in &segments[1..] {
            let step;
            (step, reached) = match (self.sheets.step(reached, segment), segment) {
                (Ok((index, next)), _) => (Step::Part(index), next),
                (Err(_), Segment::Index(index)) if index.starts_with(char::is_alphabetic) => {
                    let (element, ..) = self.sheets.elements(reached)?;
                    let index = self.parse_place(index, frame, depth + 1)?;
                    if !matches!(
                        self.sheets[index.ty].kind,
                        Kind::Integer(_) | Kind::Enumerated(..) | Kind::Generic
                    ) {
                        return Err(Some(problem(format!(
                            "the index `{}` is not an integer",
                            index.text
                        ))));
                    }
                    (Step::Index(index), element)
                }
                (Err(why), _) => return Err(why),
            };
            steps.push(step);
        }
        Ok(Place { text: text.into(), root, steps, ty: reached.ty, is_list: reached.is_list })
    }

    /// The one operand in `owner`, which goes to something of type `ty`, or else is any number.
    pub(super) fn operand_in(
        &mut self,
        owner: &Element,
        ty: Option<TypeId>,
        frame: Frame,
    ) -> Option<Operand> {
        let is_operand =
            |it: &&Element| matches!(it.tag(), "Value" | "VariableRef" | "SecondOperand");
        let mut operands = owner.children.iter().filter(is_operand);
        let (Some(operand), None) = (operands.next(), operands.next()) else {
            let other = if owner.tag() == "Condition" { "SecondOperand" } else { "VariableRef" };
            let message = format!("`{}` needs either a `Value` or a `{other}`", owner.tag());
            return self.fail(&owner.at, "SEDS 3.15", message);
        };
        self.operand(operand, ty, frame)
    }

    pub(super) fn operand(
        &mut self,
        element: &Element,
        ty: Option<TypeId>,
        frame: Frame,
    ) -> Option<Operand> {
        let place = if element.tag() == "Value" {
            let text = element.get("value")?;
            let literal =
                ty.map_or_else(|| expression::evaluate(text), |ty| self.sheets.literal(ty, text));
            match (literal, self.parse_place(text, frame, 0), ty) {
                (Err(_), Ok(place), _) => {
                    let problem =
                        element.at.warning(format!("`{text}` is a variable, not a literal"));
                    self.problems
                        .push(problem.rule("SEDS 3.15").help("write it as a `VariableRef`"));
                    place
                }
                (.., Some(ty)) => return self.value(element, "value", ty).map(Operand::Literal),
                (.., None) => return self.number(element, "value").map(Operand::Literal),
            }
        } else {
            self.place(element, "variableRef", frame)?
        };
        match ty {
            Some(ty) => self.check_match(place.ty, ty, &element.at),
            None => self.check_number(&place, &element.at),
        }
        Some(Operand::Place(place))
    }

    pub(super) fn check_number(&mut self, place: &Place, at: &Position) {
        let kind = &self.sheets[place.ty].kind;
        let is_number = matches!(
            kind,
            Kind::Integer(_) | Kind::Float(..) | Kind::Enumerated(..) | Kind::Generic
        );
        if place.is_list || !is_number {
            let noun = if place.is_list { "a list" } else { kind.noun() };
            self.error(at, "SEDS 4.3", format!("`{}` is {noun}, not a number", place.text));
        }
    }
}
