//! Components, their variables and their parameter maps (3.13, 3.14).

use wasmp_xml::{Element, Position};

use super::places::Frame;
use super::{Node, Reader, Scope};
use crate::ComponentId;
use crate::model::{
    Activity, ActivityMap, Component, Field, MappedParameter, Mode, ParameterMap, Port, Root, Side,
    Variable,
};

const RULE: &str = "SEDS 3.14";

impl Reader<'_> {
    pub(super) fn component(&mut self, element: &Element, scope: Scope) {
        let mut component = Component {
            about: self.about(element),
            package: scope.package,
            ports: Vec::new(),
            variables: Vec::new(),
            parameter_maps: Vec::new(),
            activity_maps: Vec::new(),
            activities: Vec::new(),
            machines: Vec::new(),
        };
        let mut broken = Vec::new();
        for (set, side) in
            [("ProvidedInterfaceSet", Side::Provided), ("RequiredInterfaceSet", Side::Required)]
        {
            for item in element.members(set) {
                match self.port(item, side, scope) {
                    Some(port) => component.ports.push(port),
                    None => broken.extend(item.get("name")),
                }
            }
        }
        self.unique("the interface", "SEDS 3.13", component.ports.iter().map(|port| &port.about));
        if let Some(implementation) = element.child("Implementation") {
            self.implementation(implementation, &mut component, &broken, scope);
        }
        let id = ComponentId(self.sheets.components.len() as u32);
        self.sheets.packages[scope.package.0 as usize].components.push(id);
        self.sheets.components.push(component);
    }

    fn port(&mut self, element: &Element, side: Side, scope: Scope) -> Option<Port> {
        let about = self.about(element);
        let (interface, mapped) = self.instantiate(element, scope, &[])?;
        if mapped.is_abstract {
            let message =
                format!("`{}` is abstract, so a component cannot use it", mapped.about.name);
            self.error(&element.at.part("type"), "SEDS 3.12", message);
        }
        let (parameters, commands, alternates) =
            (mapped.parameters, mapped.commands, mapped.alternates);
        Some(Port { about, side, interface, parameters, commands, alternates })
    }

    fn implementation(
        &mut self,
        element: &Element,
        component: &mut Component,
        broken: &[&str],
        scope: Scope,
    ) {
        component.variables =
            element.members("VariableSet").map(|it| self.variable(it, scope)).collect();
        self.unique("the variable", RULE, component.variables.iter().map(|it| &it.field.about));
        for item in element.members("ActivitySet") {
            let arguments: Vec<_> =
                item.all("Argument").map(|it| self.field(it, scope, &[])).collect();
            self.unique("the argument", "SEDS 3.15", arguments.iter().map(|it| &it.about));
            component.activities.push(Activity {
                about: self.about(item),
                arguments,
                body: Vec::new(),
            });
        }
        self.unique("the activity", "SEDS 3.15", component.activities.iter().map(|it| &it.about));

        let frame = Frame { component, arguments: &[], broken, scope };
        let parameter_maps: Vec<_> = element
            .members("ParameterMapSet")
            .filter_map(|it| self.parameter_map(it, frame))
            .collect();
        let activity_maps: Vec<_> = element
            .members("ParameterActivityMapSet")
            .filter_map(|it| self.activity_map(it, frame))
            .collect();
        self.check_mapped_once(&parameter_maps, &activity_maps, component);
        let body = |(item, activity): (&Element, &Activity)| {
            self.body(item.child("Body"), Frame { arguments: &activity.arguments, ..frame })
        };
        let bodies: Vec<_> =
            element.members("ActivitySet").zip(&component.activities).map(body).collect();
        let machines: Vec<_> =
            element.members("StateMachineSet").filter_map(|it| self.machine(it, frame)).collect();
        self.unique("the state machine", "SEDS 3.16", machines.iter().map(|it| &it.about));
        self.check_transactions(element);

        component
            .activities
            .iter_mut()
            .zip(bodies)
            .for_each(|(activity, body)| activity.body = body);
        (component.parameter_maps, component.activity_maps) = (parameter_maps, activity_maps);
        component.machines = machines;
    }

    fn variable(&mut self, element: &Element, scope: Scope) -> Variable {
        let field = self.field(element, scope, &[]);
        let read_only = self.flag(element, "readOnly");
        if read_only && element.attribute("initialValue").is_none() {
            self.error(&element.at, RULE, "a read-only variable needs an `initialValue`");
        }
        Variable { initial: self.value(element, "initialValue", field.ty), field, read_only }
    }

    fn parameter_map(&mut self, element: &Element, frame: Frame) -> Option<ParameterMap> {
        let variable = self.place(element, "variableRef", frame);
        let ((port, index), variable) = self.parameter(element, frame).zip(variable)?;
        let (side, parameter) =
            (frame.component.ports[port].side, &frame.component.ports[port].parameters[index]);
        self.check_match(variable.ty, parameter.field.ty, &element.at.part("variableRef"));
        let constant =
            matches!(variable.root, Root::Variable(it) if frame.component.variables[it].read_only);
        // cFS configures the parameters of required interfaces with constants, in every application.
        let legal = match (side, parameter.mode) {
            (Side::Provided, Mode::Sync) => parameter.read_only || !constant,
            (Side::Required, Mode::Async) => parameter.read_only && !constant,
            (Side::Required, Mode::Sync) => {
                constant && self.is_cfs(frame.component.ports[port].interface)
            }
            (Side::Provided, Mode::Async) => false,
        };
        if !legal {
            let problem = element.at.warning("table 3-6 has no such mapping").rule(RULE);
            self.problems.push(problem.help(
                "map a provided `sync` parameter, or a required one that is `async` and read-only; \
                 only a provided, read-only one may be a constant",
            ));
        }
        Some(ParameterMap { at: element.at.clone(), port, parameter: index, variable })
    }

    fn is_cfs(&self, interface: crate::InterfaceId) -> bool {
        self.sheets[self.sheets[interface].package].about.name.starts_with("CFE_")
    }

    fn activity_map(&mut self, element: &Element, frame: Frame) -> Option<ActivityMap> {
        let [provided, required] = [("Provided", Side::Provided), ("Required", Side::Required)]
            .map(|(tag, side)| {
                let end = element.child(tag)?;
                let (port, parameter) = self.parameter(end, frame)?;
                if frame.component.ports[port].side != side {
                    self.error(
                        &end.at,
                        RULE,
                        format!("this is not a {} interface", tag.to_lowercase()),
                    );
                }
                let declared = &frame.component.ports[port].parameters[parameter];
                let local = Field { about: self.about(end), ..declared.field.clone() };
                Some((MappedParameter { local, port, parameter }, declared))
            });
        let ((provided, outer), (required, inner)) = provided.zip(required)?;
        let arguments = [provided.local.clone(), required.local.clone()];
        self.unique("the name", RULE, arguments.iter().map(|it| &it.about));
        let setter = element.child("SetActivity").or(element.child("SetActivityOnly"));
        let [get, set] = [element.child("GetActivity"), setter].map(|body| {
            body.map(|body| self.body(Some(body), Frame { arguments: &arguments, ..frame }))
        });
        let faults = [
            (outer.mode != inner.mode, "the two parameters must have the same `mode`"),
            (
                inner.read_only && !outer.read_only,
                "the required parameter is read-only, so the provided one must be",
            ),
            (
                inner.read_only && set.is_some(),
                "the required parameter is read-only, so there can be no `SetActivity`",
            ),
            (get.is_none() && set.is_none(), "this map needs a `GetActivity` or a `SetActivity`"),
        ];
        faults
            .iter()
            .filter(|it| it.0)
            .for_each(|(_, message)| self.error(&element.at, RULE, *message));
        Some(ActivityMap { at: element.at.clone(), provided, required, get, set })
    }

    fn check_mapped_once(
        &mut self,
        plain: &[ParameterMap],
        computed: &[ActivityMap],
        component: &Component,
    ) {
        let ends = computed.iter().flat_map(|map| [&map.provided, &map.required]);
        let all = (plain.iter().map(|map| (map.port, map.parameter, &map.at)))
            .chain(ends.map(|end| (end.port, end.parameter, &end.local.about.at)));
        let mut seen = std::collections::BTreeMap::<_, &Position>::new();
        for (port, parameter, at) in all {
            if let Some(first) = seen.insert((port, parameter), at) {
                let name = &component.ports[port].parameters[parameter].field.about.name;
                let problem = at.error(format!("the parameter `{name}` is mapped twice"));
                self.problems.push(problem.rule(RULE).help(format!("the first is at {first}")));
            }
        }
    }
}
