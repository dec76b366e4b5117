//! Metadata, with the values that the draft lets it calculate (3.4).

use wasmp_xml::Element;

use super::{Node, Reader};
use crate::Value;
use crate::model::{Comparison, Metadata, Operator};

const RULE: &str = "SEDS 3.4";

/// The constants so far, which a calculation may name. A later one hides an earlier one.
type Known = Vec<(String, Value)>;

impl Reader<'_> {
    pub(super) fn metadata(&mut self, owner: &Element) -> Vec<Metadata> {
        let mut known = Known::new();
        owner.all("Metadata").flat_map(|metadata| self.category(metadata, &mut known)).collect()
    }

    fn category(&mut self, element: &Element, known: &mut Known) -> Vec<Metadata> {
        let mut members = Vec::new();
        for child in &element.children {
            if child.tag() == "Category" {
                let about = self.about(child);
                members.push(Metadata {
                    about,
                    value: Value::Absent,
                    members: self.category(child, known),
                });
            }
            for item in child.children.iter().filter(|_| child.tag() == "MetadataValueSet") {
                let (about, value) =
                    (self.about(item), self.constant(item, known).unwrap_or_default());
                known.push((about.name.clone(), value.clone()));
                members.push(Metadata { about, value, members: Vec::new() });
            }
        }
        members
    }

    fn constant(&mut self, element: &Element, known: &Known) -> Option<Value> {
        let number = match (element.tag(), element.attribute("value")) {
            ("StringValue", _) => return element.get("value").map(Value::from),
            ("DateValue", _) => {
                let date = element.get("value")?;
                if !is_date(date) {
                    self.error(
                        &element.at.part("value"),
                        RULE,
                        format!("`{date}` is not a date such as 2015-12-31"),
                    );
                }
                return Some(date.into());
            }
            (_, Some(_)) => self.number(element, "value")?,
            (_, None) => self.calculate(element, known)?,
        };
        match (element.tag(), number.as_integer()) {
            ("FloatValue", _) => number.as_float().map(Value::Float),
            (_, Some(integer)) => Some(Value::Integer(integer)),
            (_, None) => {
                self.fail(&element.at.part("value"), RULE, format!("{number} is not an integer"))
            }
        }
    }

    fn calculate(&mut self, owner: &Element, known: &Known) -> Option<Value> {
        let Some(element) = owner.children.iter().find(|child| child.tag() != "LongDescription")
        else {
            return self.fail(
                &owner.at,
                RULE,
                format!("`{}` needs a value or a calculation", owner.tag()),
            );
        };
        if element.tag() == "Conditional" {
            let holds = self.decide(element.child("Condition")?, known)?;
            return match element.child(if holds { "OnConditionTrue" } else { "OnConditionFalse" }) {
                Some(branch) => self.calculate(branch, known),
                None => self.fail(
                    &element.at,
                    RULE,
                    format!("the condition is {holds}, which gives no value"),
                ),
            };
        }
        let mut stack = Vec::new();
        let mut balanced = true;
        for term in element.children.iter().filter(|child| child.tag() != "LongDescription") {
            match term.tag() {
                "Operator" => {
                    balanced &=
                        self.choice::<Operator>(term, "operator")?.apply(&mut stack).is_some()
                }
                _ => stack.extend(self.known(term, known)?.as_float()),
            }
        }
        match stack[..] {
            [result] if balanced => Some(Value::Float(result)),
            _ => self.fail(&element.at, RULE, "this calculation does not give one number"),
        }
    }

    fn decide(&mut self, element: &Element, known: &Known) -> Option<bool> {
        let Some(word) = element.child("ComparisonOperator") else {
            if element.tag() == "TypeCondition" {
                return self.fail(&element.at, RULE, "metadata has no data type to test");
            }
            let all: Vec<bool> =
                element.children.iter().map(|it| self.decide(it, known)).collect::<Option<_>>()?;
            return Some(if element.tag() == "ORedConditions" {
                all.contains(&true)
            } else {
                !all.contains(&false)
            });
        };
        let comparison: Comparison = self.keyword(word.word()?, word.tag(), || word.at.clone())?;
        let Some(second) = element.child("SecondOperand").or(element.child("Value")) else {
            return self.fail(
                &element.at,
                RULE,
                "`Condition` needs either a `Value` or a `SecondOperand`",
            );
        };
        Some(comparison.holds(
            &self.known(element.child("FirstOperand")?, known)?,
            &self.known(second, known)?,
        ))
    }

    fn known(&mut self, operand: &Element, known: &Known) -> Option<Value> {
        if operand.tag() == "Value" {
            return operand.get("value").map(crate::expression::untyped);
        }
        let name = operand.get("variableRef").or(operand.word())?;
        match known.iter().rfind(|(other, _)| other == name) {
            Some((_, value)) => Some(value.clone()),
            None => {
                self.fail(&operand.at, RULE, format!("no value before this one is called `{name}`"))
            }
        }
    }
}

/// An `xs:date`, which may end in a time zone.
fn is_date(text: &str) -> bool {
    let (date, zone) = text.split_at_checked(10).unwrap_or((text, ""));
    date.parse::<jiff::civil::Date>().is_ok()
        && (matches!(zone, "" | "Z") || zone.len() == 6 && zone.starts_with(['+', '-']))
}
