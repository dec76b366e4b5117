//! The simulation as a client sees it.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value as Json, json};

use super::Answer;
use crate::script::{Outcome, Verdict};
use crate::smp::{
    Component, Declared, Element, Kernel, Literal, LogRecord, Member, MemberKind, Object, Pending,
    Result, Simple, Type,
};
use crate::{Log, Run};

/// How many links, events or messages an answer has, unless the client says.
const LIMIT: usize = 1_000;

pub(super) fn status(run: &Run) -> Json {
    let (kernel, lateness) = (run.simulation, run.lateness());
    // The kernel's clocks wait at the last event.
    let ahead = run.reached.checked_sub(kernel.simulation_time()).unwrap_or_default();
    let mission = kernel.mission_time().checked_add(ahead);
    let late = |share| lateness.quantile(share).as_nanos() as u64;
    let faults = kernel.faults().into_iter().map(|it| {
        json!({ "package": it.package, "path": it.path, "time_ns": it.time.as_nanos(), "cause": it.cause, "backtrace": it.backtrace })
    });
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "state": kernel.state().to_string(),
        "time_ns": run.reached.as_nanos(),
        "time": run.reached.to_string(),
        "mission_time_ns": mission.map(|time| time.as_nanos()),
        "epoch_time": kernel.epoch_time().checked_add(ahead).map(|date| date.to_string()),
        "zulu_time": kernel.zulu_time().to_string(),
        "until_ns": kernel.scenario().until.map(|time| time.as_nanos()),
        "events": kernel.events_executed(),
        "speed": run.pacer.speed,
        "overruns": lateness.overruns(),
        "lateness": { "steps": lateness.steps(), "median_ns": late(0.5), "p99_ns": late(0.99), "max_ns": late(1.0) },
        "faults": faults.collect::<Json>(),
    })
}

pub(super) fn tree(kernel: &Kernel) -> Answer {
    let packages: HashMap<_, _> = kernel.packages().into_iter().collect();
    let (mut models, mut types) = (Vec::new(), Map::new());
    for component in kernel.subtree(Component::SIMULATOR) {
        let info = kernel.info(component)?;
        if !types.contains_key(&info.factory.name) {
            let members = kernel.members(component)?;
            let brief = members.iter().map(|(_, it)| json!({ "name": it.def.name, "kind": kind(it), "view": it.def.view.to_string() }));
            types.insert(info.factory.name.clone(), json!({ "members": brief.collect::<Json>() }));
        }
        models.push(json!({
            "path": kernel.path(component),
            "name": info.name,
            "parent": info.container.map(|container| kernel.path(container.component)),
            "type": info.factory.name,
            "package": packages.get(&info.package),
            "service": info.container == Some(Member::SERVICES),
        }));
    }
    Ok(json!({ "models": models, "types": types }))
}

pub(super) fn object(kernel: &Kernel, path: &str) -> Answer {
    Ok(match kernel.resolve(Component::SIMULATOR, path)? {
        Object::Component(component) => model(kernel, component)?,
        Object::Member(it) if kernel.declared(it)?.def.kind == MemberKind::EntryPoint => {
            let mut json = member(kernel, it)?;
            json["scheduled"] =
                kernel.events().iter().any(|event| kernel.triggers(event.entry_point, it)).into();
            json
        }
        Object::Member(it) => member(kernel, it)?,
        Object::Field(it) => field(kernel, &kernel.element(it)?),
    })
}

fn model(kernel: &Kernel, component: Component) -> Result<Json> {
    let info = kernel.info(component)?;
    let members = kernel.members(component)?.into_iter().map(|(it, _)| member(kernel, it));
    let children = kernel.children(component).into_iter().map(|child| kernel.path(child));
    Ok(json!({
        "kind": "model",
        "path": kernel.path(component),
        "name": info.name,
        "description": if info.description.is_empty() { &info.factory.description } else { &info.description },
        "type": info.factory.name,
        "state": info.state.to_string(),
        "children": children.collect::<Json>(),
        "members": members.collect::<Result<Json>>()?,
    }))
}

fn kind(declared: &Declared) -> &'static str {
    match declared.def.kind {
        MemberKind::Field(_) => "field",
        MemberKind::Failure => "failure",
        MemberKind::EntryPoint => "entry-point",
        MemberKind::EventSource(_) => "event-source",
        MemberKind::EventSink(_) => "event-sink",
        MemberKind::Operation(_) => "operation",
        MemberKind::Property(..) => "property",
        MemberKind::Container(_) => "container",
        MemberKind::Reference(_) => "reference",
    }
}

fn member(kernel: &Kernel, member: Member) -> Result<Json> {
    let declared = kernel.declared(member)?;
    let (def, ty) = (&declared.def, &declared.ty);
    let (key, value) = match def.kind {
        MemberKind::Field(_) => return Ok(field(kernel, &kernel.element(member.into())?)),
        MemberKind::Property(_, access) => ("access", access.to_string().into()),
        MemberKind::Operation(_) => {
            let parameters = declared.parameters().iter().zip(&declared.parameter_types).map(|(it, ty)| {
                json!({ "name": it.name, "description": it.description, "direction": it.direction.to_string(), "type": self::ty(ty) })
            });
            ("parameters", parameters.collect())
        }
        MemberKind::Container(_) | MemberKind::Reference(_) => {
            ("targets", kernel.collection(member)?.into_iter().map(|it| kernel.path(it)).collect())
        }
        _ => (
            "targets",
            kernel.sinks_of(member).into_iter().map(|it| kernel.path(it)).collect::<Json>(),
        ),
    };
    Ok(json!({
        "kind": kind(&declared),
        "path": kernel.path(member),
        "name": def.name,
        "description": def.description,
        "view": def.view.to_string(),
        "unit": ty.unit(),
        "type": (!ty.is_void()).then(|| self::ty(ty)),
        key: value,
    }))
}

fn field(kernel: &Kernel, element: &Element) -> Json {
    json!({
        "kind": "field",
        "path": kernel.path(element.field),
        "name": element.name(),
        "description": element.description(),
        "view": element.view.to_string(),
        "unit": element.unit(),
        "type": ty(&element.ty),
        "state": element.state,
        "input": element.input,
        "output": element.output,
    })
}

fn ty(of: &Type) -> Json {
    let mut json = json!({ "name": of.def().name, "unit": of.unit() });
    if let Some(primitive) = of.primitive() {
        json["primitive"] = primitive.to_string().into();
        json["literals"] = literals(of.literals());
    } else if let Some((item, count)) = of.items() {
        (json["item"], json["count"]) = (ty(item), count.into());
    } else {
        let parts = of.parts().map(|(it, inner)| {
            json!({ "name": it.name, "description": it.description, "view": it.view.to_string(), "unit": it.spec.unit, "type": ty(inner) })
        });
        json["parts"] = parts.collect();
    }
    json
}

pub(super) fn literals(literals: &[Literal]) -> Json {
    let describe =
        |it: &Literal| json!({ "name": it.name, "value": it.value, "description": it.description });
    literals.iter().map(describe).collect()
}

/// The links that start or end at or below `path`.
pub(super) fn links(kernel: &Kernel, path: Option<&str>, limit: Option<usize>) -> Answer {
    let inside: HashSet<_> =
        kernel.subtree(kernel.component(path.unwrap_or("/"))?).into_iter().collect();
    let mut links = kernel.links();
    links.retain(|(from, to)| {
        inside.contains(&from.component()) || inside.contains(&to.component())
    });
    let describe = |&(from, to): &(Object, Object)| {
        let kind = match to {
            Object::Field(_) => "field",
            Object::Member(_) => "event",
            Object::Component(_) => "interface",
        };
        let (from_model, to_model) = (kernel.path(from.component()), kernel.path(to.component()));
        json!({ "kind": kind, "from": kernel.path(from), "to": kernel.path(to), "from_model": from_model, "to_model": to_model })
    };
    Ok(
        json!({ "count": links.len(), "links": links.iter().take(limit.unwrap_or(LIMIT)).map(describe).collect::<Json>() }),
    )
}

pub(super) fn queue(kernel: &Kernel, limit: Option<usize>) -> Json {
    let (mut events, next) = (kernel.events(), kernel.next_event());
    events.sort_by_key(|&event| (Some(event) != next, event.due.is_none(), event.due));
    let describe = |Pending { id, entry_point, kind, due, cycle, .. }: &Pending| {
        json!({
            "id": id.0,
            "path": kernel.path(*entry_point),
            "clock": kind.to_string(),
            "due_ns": due.map(|due| due.as_nanos()),
            "cycle_ns": cycle.time.as_nanos(),
            "repeat": cycle.repeat,
        })
    };
    json!({ "count": events.len(), "events": events.iter().take(limit.unwrap_or(LIMIT)).map(describe).collect::<Json>() })
}

pub(super) fn failures(kernel: &Kernel) -> Answer {
    let mut failures = Vec::new();
    for component in kernel.subtree(Component::SIMULATOR) {
        let members = kernel
            .members(component)?
            .into_iter()
            .filter(|(_, it)| it.def.kind == MemberKind::Failure);
        failures.extend(members.map(|(member, _)| kernel.element(member.into())));
    }
    let (failures, mut values) = (failures.into_iter().collect::<Result<Vec<_>>>()?, Vec::new());
    kernel.sample(&failures, &mut values);
    let describe = |(it, value): (&Element, Simple)| json!({ "path": kernel.path(it.field), "description": it.description(), "failed": value == Simple::Bool(true) });
    Ok(json!({ "failures": failures.iter().zip(values).map(describe).collect::<Json>() }))
}

pub(super) fn log(log: &Log, since: u64, limit: Option<usize>) -> Json {
    let describe = |LogRecord { time, path, kind_name, message, .. }: LogRecord| json!({ "time_ns": time.as_nanos(), "path": path, "kind": kind_name, "message": message });
    let (kept, messages) = (log.kept(), log.since(since, limit.unwrap_or(LIMIT)));
    json!({ "first": since.clamp(kept.start, kept.end), "end": kept.end, "messages": messages.into_iter().map(describe).collect::<Json>() })
}

pub(super) fn verdicts(verdicts: &[Verdict]) -> Json {
    let describe = |Verdict { expectation, outcome }: &Verdict| {
        let word = match outcome {
            Outcome::Passed => "passed",
            Outcome::Failed { .. } => "failed",
            Outcome::NotReached => "not-reached",
            Outcome::Skipped => "skipped",
        };
        json!({ "name": expectation.to_string(), "origin": expectation.origin, "outcome": word, "detail": outcome.to_string() })
    };
    json!({ "expectations": verdicts.iter().map(describe).collect::<Json>() })
}
