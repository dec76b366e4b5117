//! Values that clients read and write.

use serde_json::{Map, Value as Json, json};

use super::Refusal;
use crate::simulation::type_and_unit;
use crate::{
    Direction, Duration, Primitive, Request, Result, Simple, Simulation, Type, Value, from_json,
    to_json,
};

/// One path that cannot be read does not spoil the others.
pub(super) fn read(simulation: &Simulation, paths: &[String]) -> Json {
    let one = |path: &String| match simulation.value(path) {
        Ok(value) => {
            let forced = simulation.field(path).and_then(|field| simulation.is_forced(field));
            json!({ "value": to_json(&value), "text": value.to_string(), "forced": forced == Ok(true) })
        }
        Err(exception) => json!({ "error": Refusal::from(exception) }),
    };
    Json::Object(paths.iter().map(|path| (path.clone(), one(path))).collect())
}

/// The result of a call, and the parameters that it wrote.
pub(super) fn results(request: &Request) -> Json {
    let written = request
        .operation()
        .parameters()
        .iter()
        .filter(|it| matches!(it.direction, Direction::Out | Direction::InOut));
    let outputs: Map<_, _> = written
        .filter_map(|it| Some((it.name.clone(), to_json(&request.get(&it.name).ok()?))))
        .collect();
    json!({ "result": request.result().ok().as_ref().map(to_json), "outputs": outputs })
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
