//! From JSON to a value.

use serde_json::Value as Tree;
use wasmp_xml::{Diagnostic, Position};

use super::given::Given;
use super::{Json, TYPE};
use crate::model::{Calibrator, Container, Kind, Range, Role, Test};
use crate::path::{Reached, Segment};
use crate::sheets::nearest;
use crate::{Sheets, TypeId, Value, limits};

struct Reader<'a> {
    json: &'a Json<'a>,
    sheets: &'a Sheets,
    /// How many scalars have no value, and how many have one only because a constraint says so.
    missing: usize,
    implied: usize,
    depth: usize,
    values: usize,
}

pub(super) fn value(json: &Json, ty: TypeId, tree: &Tree) -> Result<Value, Diagnostic> {
    let mut given = Given::default();
    given.add(tree, 0)?;
    let sheets = json.sheets;
    let mut reader = Reader { json, sheets, missing: 0, implied: 0, depth: 0, values: 0 };
    let calibrator = sheets[sheets.innermost(ty)].calibrator.as_ref();
    reader.read(Reached { ty, is_list: false }, given, "", calibrator)
}

fn problem(path: &str, message: impl std::fmt::Display) -> Diagnostic {
    Position::default().error(if path.is_empty() {
        message.to_string()
    } else {
        format!("`{path}`: {message}")
    })
}

fn below(path: &str, name: &str) -> String {
    if path.is_empty() { name.into() } else { format!("{path}.{name}") }
}

impl Reader<'_> {
    fn read(
        &mut self,
        what: Reached,
        given: Given,
        path: &str,
        calibrator: Option<&Calibrator>,
    ) -> Result<Value, Diagnostic> {
        self.values += 1;
        if self.values > limits::VALUES {
            return Err(problem(path, format!("over the limit of {} values", limits::VALUES)));
        }
        let kind = &self.sheets[what.ty].kind;
        let is_array = what.is_list || matches!(kind, Kind::Array { .. });
        let is_container = !is_array && matches!(kind, Kind::Container(_));
        let found = match given.scalar {
            Some(scalar) if is_array || is_container => scalar.to_string(),
            _ if !is_array && !given.elements.is_empty() => "an array".into(),
            _ if !is_container && !given.entries.is_empty() => "an object".into(),
            _ if is_array => return self.array(what, given, path, calibrator),
            _ if is_container => return self.choose(what.ty, given, path),
            _ => return self.scalar(what.ty, given, path, calibrator),
        };
        Err(problem(
            path,
            format!("expected {}, found {found}", if is_array { "an array" } else { kind.noun() }),
        ))
    }

    fn scalar(
        &mut self,
        ty: TypeId,
        given: Given,
        path: &str,
        calibrator: Option<&Calibrator>,
    ) -> Result<Value, Diagnostic> {
        let Some(json) = given.scalar else {
            self.implied += usize::from(given.implied.is_some());
            let value =
                given.implied.or_else(|| self.json.defaults.then(|| self.sheets.initial(ty)));
            self.missing += usize::from(value.is_none());
            return Ok(value.unwrap_or_default());
        };
        let data = &self.sheets[ty];
        let value = match (json, &data.kind) {
            (Tree::Bool(boolean), _) => Value::Boolean(*boolean),
            (Tree::String(text), _) => {
                self.sheets.literal(ty, text).unwrap_or(text.as_str().into())
            }
            (_, Kind::Boolean(_)) if matches!(json.as_u64(), Some(0 | 1)) => {
                Value::Boolean(json == 1)
            }
            _ => match json.as_number().and_then(serde_json::Number::as_i128) {
                Some(integer) => Value::Integer(integer),
                None => Value::Float(json.as_f64().unwrap_or(f64::NAN)),
            },
        };
        let bounds = data.bounds();
        if let Some((calibrator, number)) =
            calibrator.filter(|_| self.json.calibrated).zip(value.as_float())
        {
            let (min, max) =
                bounds.or(data.range.as_ref().map(Range::integers)).unwrap_or((0, i128::MAX));
            let raw = calibrator.solve(number, min as f64..=max as f64);
            let raw = raw
                .ok_or_else(|| problem(path, format!("no raw value is calibrated to {number}")))?;
            return Ok(if bounds.is_some() {
                Value::Integer(raw.round() as i128)
            } else {
                Value::Float(raw)
            });
        }
        Ok(match (&value, value.as_integer(), bounds, &data.kind) {
            (Value::Integer(integer), .., Kind::Float(..)) => Value::Float(*integer as f64),
            (Value::Float(_), Some(whole), Some((min, max)), _) => {
                if whole.unsigned_abs() > 1 << 53 && (min..=max).contains(&whole) {
                    return Err(problem(path, "this number is too large to be exact")
                        .help("write it as a string"));
                }
                Value::Integer(whole)
            }
            _ => value,
        })
    }

    fn array(
        &mut self,
        what: Reached,
        given: Given,
        path: &str,
        calibrator: Option<&Calibrator>,
    ) -> Result<Value, Diagnostic> {
        let failed =
            |why: Option<Diagnostic>| problem(path, why.map(|it| it.message).unwrap_or_default());
        let (element, length, _) = self.sheets.elements(what).map_err(failed)?;
        let length = if what.is_list { given.elements.len() } else { length };
        let mut items = vec![Given::default(); length];
        for (index, item) in given.elements {
            let (position, _) = self.sheets.step(what, Segment::Index(&index)).map_err(failed)?;
            let gap = || problem(path, format!("there is a gap before the element {position}"));
            *items.get_mut(position).ok_or_else(gap)? = item;
        }
        let read =
            |(index, item)| self.read(element, item, &format!("{path}[{index}]"), calibrator);
        items.into_iter().enumerate().map(read).collect::<Result<_, _>>().map(Value::Array)
    }

    /// The container that is named, else the declared one, else the descendant that fits best.
    fn choose(&mut self, ty: TypeId, mut given: Given, path: &str) -> Result<Value, Diagnostic> {
        let sheets = self.sheets;
        let concrete =
            |ty: TypeId| sheets[ty].container().filter(|it| !it.is_abstract).map(|it| (ty, it));
        if let Some(name) = given.entries.remove(TYPE) {
            let actual =
                sheets.find_type(name.scalar.and_then(Tree::as_str).unwrap_or_default())?;
            let why = || {
                format!(
                    "`{}` is not a concrete `{}`",
                    sheets.type_name(actual),
                    sheets.type_name(ty)
                )
            };
            let found = concrete(actual).filter(|_| sheets.descends(actual, ty));
            return self.container(found.ok_or_else(|| problem(path, why()))?, given, path);
        }
        let knows_all =
            |container: &Container| given.entries.keys().all(|it| container.find(it).is_some());
        let mut candidates =
            sheets.descendants(ty).filter_map(concrete).filter(|it| knows_all(it.1));
        if let Some(own) = concrete(ty).filter(|own| knows_all(own.1)) {
            return self.container(own, given, path);
        } else if self.depth >= limits::CHOICES {
            return Err(problem(
                path,
                format!("over the limit of {} nested abstract containers", limits::CHOICES),
            ));
        }

        self.depth += 1;
        let (before, mut attempts) = ((self.missing, self.implied), Vec::new());
        for (ty, container) in &mut candidates {
            (self.missing, self.implied) = (0, 0);
            let value = self.container((ty, container), given.clone(), path);
            let holds =
                |value: &Value| container.constraints.iter().all(|it| it.holds(value.parts()));
            // One that the values alone pick out beats one that needs values to be implied.
            let demands = if self.implied == 0 { 1 + container.constraints.len() } else { 0 };
            let rank = value
                .as_ref()
                .map_or((false, false, 0), |it| (holds(it), self.missing == 0, demands));
            attempts.push((rank, ty, value, (self.missing, self.implied)));
        }
        self.depth -= 1;
        let best = attempts.iter().map(|attempt| attempt.0).max();
        attempts.retain(|attempt| Some(attempt.0) == best);
        let names: Vec<_> = attempts.iter().map(|attempt| sheets.type_name(attempt.1)).collect();
        match (attempts.pop(), concrete(ty)) {
            (Some((.., value, counts)), _) if names.len() == 1 => {
                (self.missing, self.implied) = (before.0 + counts.0, before.1 + counts.1);
                value
            }
            (Some(((true, ..), ..)), _) => {
                let problem =
                    problem(path, format!("these values could be any of `{}`", names.join("`, `")));
                Err(problem.help(format!("name one with \"{TYPE}\"")))
            }
            (_, Some(own)) => self.container(own, given, path),
            _ => Err(problem(
                path,
                format!("no container that extends `{}` has these values", sheets.type_name(ty)),
            )),
        }
    }

    fn container(
        &mut self,
        (ty, container): (TypeId, &Container),
        mut given: Given,
        path: &str,
    ) -> Result<Value, Diagnostic> {
        let names =
            || container.entries.iter().map(|it| &it.field.about.name).filter(|it| !it.is_empty());
        if let Some(name) = given.entries.keys().find(|name| container.find(name).is_none()) {
            let message = format!("`{}` has no entry `{name}`", self.sheets.type_name(ty));
            return Err(problem(path, message).suggest(name, names()));
        }
        self.imply(container, &mut given)?;
        let mut values = vec![Value::Absent; container.entries.len()];
        for &index in &container.order {
            let (entry, field) = (&container.entries[index], &container.entries[index].field);
            let (given, path) = (
                given.entries.remove(&field.about.name).unwrap_or_default(),
                below(path, &field.about.name),
            );
            if let Some(unmet) = entry.present_when.iter().find(|when| !when.holds(&values)) {
                // With no value to test, it is that which the codec should report.
                if given.is_stated()
                    && unmet.paths().iter().all(|it| it.find(&values) != Some(&Value::Absent))
                {
                    return Err(problem(
                        &path,
                        format!("it is only present when {}", self.sheets.describe(unmet, "is")),
                    ));
                }
                continue;
            }
            let what = Reached { ty: field.ty, is_list: matches!(entry.role, Role::List(_)) };
            values[index] = match &entry.role {
                Role::Plain | Role::List(_) => {
                    self.read(what, given, &path, field.calibrator.as_ref())?
                }
                _ if given.is_stated() => self.read(what, given, &path, None)?,
                Role::Fixed(fixed) => fixed.clone(),
                _ => given.implied.unwrap_or_default(),
            };
        }
        Ok(Value::Container(ty, values))
    }

    /// Adds what the lengths of lists and the constraints say.
    fn imply(&self, container: &Container, given: &mut Given) -> Result<(), Diagnostic> {
        for entry in &container.entries {
            if let Role::List(count) = &entry.role {
                let length =
                    given.entries.get(&entry.field.about.name).map_or(0, |it| it.elements.len());
                let implied = &mut given.at(&count.text)?.implied;
                *implied =
                    implied.take().filter(|_| length == 0).or(Some(Value::Integer(length as i128)));
            }
        }
        for constraint in container.constraints.iter().filter(|it| !it.negate) {
            let Test::In(path, range) = &constraint.test else { continue };
            if self.json.defaults || matches!(range, Range::OneOf(values) if values.len() == 1) {
                let implied = &mut given.at(&path.text)?.implied;
                *implied = Some(nearest(
                    range,
                    implied.take().unwrap_or_else(|| self.sheets.initial(path.ty)),
                ));
            }
        }
        Ok(())
    }
}
