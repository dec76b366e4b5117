//! Values that clients read and write.

use serde_json::{Map, Value as Json, json};

use super::{Answer, Refusal};
use crate::json::{from_json, to_json};
use crate::simulation::type_and_unit;
use crate::smp::{Direction, Primitive, Request, Result, Simple, Type};
use crate::{Duration, Run, Simulation, Value};

/// What `wasmp run --json` prints, and more. One path that cannot be read does not spoil the others.
pub(super) fn read(run: &Run, paths: &[String]) -> Json {
    let simulation = run.simulation;
    let (mut values, mut texts, mut errors) = (Map::new(), Map::new(), Map::new());
    for path in paths {
        let value = simulation.value(path);
        values.insert(path.clone(), value.as_ref().ok().map(to_json).into());
        match value {
            Ok(value) => texts.insert(path.clone(), value.to_string().into()),
            Err(exception) => errors.insert(path.clone(), json!(Refusal::from(exception))),
        };
    }
    let is_forced =
        |path: &&String| simulation.field(path).and_then(|it| simulation.is_forced(it)) == Ok(true);
    json!({
        "time_ns": run.reached.as_nanos(),
        "events": simulation.events_executed(),
        "values": values,
        "texts": texts,
        "errors": errors,
        "forced": Vec::from_iter(paths.iter().filter(is_forced)),
    })
}

pub(super) fn forced(simulation: &Simulation) -> Answer {
    let describe = |field| {
        let path = simulation.path(field);
        json!({ "path": path, "value": simulation.value(&path).ok().as_ref().map(to_json) })
    };
    Ok(json!({ "fields": simulation.forced_fields()?.into_iter().map(describe).collect::<Json>() }))
}

/// The result of an operation, and the parameters that it wrote. An entry point has neither.
pub(super) fn results(call: Option<&Request>) -> Json {
    let parameters = call.into_iter().flat_map(|call| call.operation().parameters());
    let outputs: Map<_, _> = parameters
        .filter(|it| matches!(it.direction, Direction::Out | Direction::InOut))
        .filter_map(|it| Some((it.name.clone(), to_json(&call?.get(&it.name).ok()?))))
        .collect();
    let result = call.and_then(|call| call.result().ok());
    json!({ "result": result.as_ref().map(to_json), "outputs": outputs })
}

pub(super) fn for_path(simulation: &Simulation, path: &str, json: Json) -> Result<Value> {
    Ok(typed(json, &type_and_unit(simulation, path)?.0))
}

pub(super) fn for_call(
    simulation: &Simulation,
    path: &str,
    arguments: Map<String, Json>,
) -> Result<Vec<(String, Value)>> {
    let declared = simulation.declared(simulation.member(path)?)?;
    let types = || declared.parameters().iter().map(|it| &it.name).zip(&declared.parameter_types);
    Ok(arguments.into_iter().map(|(name, json)| named(name, json, types())).collect())
}

fn named<'a>(
    name: String,
    json: Json,
    mut types: impl Iterator<Item = (&'a String, &'a std::rc::Rc<Type>)>,
) -> (String, Value) {
    let value = match types.find(|(known, _)| **known == name) {
        Some((_, ty)) => typed(json, ty),
        None => from_json(json),
    };
    (name, value)
}

/// The inverse of [`to_json`]. What does not fit the type is left for the kernel to refuse.
fn typed(json: Json, ty: &Type) -> Value {
    match (json, ty.primitive(), ty.items()) {
        (Json::Number(number), Some(Primitive::Duration), _)
            if let Some(nanos) = number.as_i64() =>
        {
            Duration::from_nanos(nanos).into()
        }
        (Json::Number(number), Some(kind), _)
            if let Ok(simple) = Simple::parse(kind, &number.to_string()) =>
        {
            simple.into()
        }
        (Json::Array(items), _, Some((item, _))) => {
            Value::Array(items.into_iter().map(|it| typed(it, item)).collect())
        }
        (Json::Object(parts), ..) => {
            let types = || ty.parts().map(|(part, ty)| (&part.name, ty));
            Value::Structure(
                parts.into_iter().map(|(name, json)| named(name, json, types())).collect(),
            )
        }
        (Json::String(text), None, _)
            if let Ok(inner @ (Json::Array(_) | Json::Object(_))) = serde_json::from_str(&text) =>
        {
            typed(inner, ty)
        }
        (json, ..) => from_json(json),
    }
}
