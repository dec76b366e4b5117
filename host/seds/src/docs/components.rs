//! The sections on interfaces and components.

use super::behaviour::Words;
use super::html::{Html, html, table};
use super::{Page, Section, described, state_diagram};
use crate::model::{Command, Field, Parameter, Side, StateMachine};
use crate::{ComponentId, InterfaceId};

impl<'a> Page<'a> {
    pub(super) fn interface(&self, id: InterfaceId) -> Section<'a> {
        let interface = &self.sheets[id];
        let bases = interface
            .bases
            .iter()
            .map(|&base| html!("<p>Extends {}.</p>", self.interface_link(base)));
        let generics = interface.generics.iter().map(|&ty| {
            let base = self.sheets[ty].base.map(|base| self.link(base)).unwrap_or_default();
            [self.link(ty), base, described(&self.sheets[ty].about)]
        });
        let parameters = interface.parameters.iter().map(|Parameter { field, mode, read_only }| {
            let [name, ty, values, description] = self.field(field);
            [
                name,
                ty,
                html!("{}{}", mode, if *read_only { ", read-only" } else { "" }),
                values,
                description,
            ]
        });
        let tables = [
            table(["Generic type", "Base", "Description"], generics),
            table(["Parameter", "Type", "Mode", "Values", "Description"], parameters),
            table(
                ["Command", "Mode", "Arguments", "Description"],
                interface.commands.iter().map(|it| self.command(it)),
            ),
        ];
        let kind = format!(
            "{}{} interface",
            if interface.is_abstract { "abstract " } else { "" },
            interface.level
        );
        Section {
            id: format!("i{}", id.0),
            about: &interface.about,
            kind,
            body: bases.chain(tables).collect(),
        }
    }

    fn interface_link(&self, id: InterfaceId) -> Html {
        html!("<a href=\"#i{}\">{}</a>", id.0, self.sheets[id].about.name)
    }

    fn field(&self, field: &Field) -> [Html; 4] {
        [
            html!("<code>{}</code>", field.about.name),
            self.link(field.ty),
            self.values(field),
            described(&field.about),
        ]
    }

    fn command(&self, Command { about, mode, arguments }: &Command) -> [Html; 4] {
        let arguments = arguments.iter().map(|argument| {
            let Field { about, ty, .. } = &argument.field;
            let default =
                argument.default.as_ref().map(|it| format!(" = {}", self.sheets.show(*ty, it)));
            let notes =
                default.unwrap_or_default() + if argument.data_unit { ", a data unit" } else { "" };
            html!(
                "<p>{} <code>{}</code>: {}{} <span class=\"note\">{}</span></p>",
                argument.mode,
                about.name,
                self.link(*ty),
                notes,
                about.summary
            )
        });
        [
            html!("<code>{}</code>", about.name),
            html!("{}", mode),
            arguments.collect(),
            described(about),
        ]
    }

    pub(super) fn component(&self, id: ComponentId) -> Section<'a> {
        let component = &self.sheets[id];
        let words = Words { sheets: self.sheets, component };
        let ports = component.ports.iter().map(|port| {
            let declared = &self.sheets[port.interface];
            let before = fields(&declared.parameters, &declared.commands);
            let pairs =
                before.zip(fields(&port.parameters, &port.commands)).map(|(a, b)| (a.ty, b.ty));
            let alternates = port.alternates.iter().flatten().map(|it| (it.generic, it.ty));
            let maps: std::collections::BTreeSet<_> =
                pairs.filter(|(a, b)| a != b).chain(alternates).collect();
            [
                html!("<code>{}</code>", port.about.name),
                html!("{}", if port.side == Side::Provided { "provided" } else { "required" }),
                self.interface_link(port.interface),
                maps.into_iter()
                    .map(|(a, b)| html!("<p>{} = {}</p>", self.link(a), self.link(b)))
                    .collect(),
                described(&port.about),
            ]
        });
        let variables = component.variables.iter().map(|variable| {
            let [name, ty, _, description] = self.field(&variable.field);
            let initial =
                variable.initial.as_ref().map(|it| self.sheets.show(variable.field.ty, it));
            let initial = html!(
                "{}{}",
                initial.unwrap_or_default(),
                if variable.read_only { ", constant" } else { "" }
            );
            [name, ty, initial, description]
        });
        let maps = component.parameter_maps.iter().map(|map| {
            [words.parameter(map.port, map.parameter), map.variable.text.clone()]
                .map(|it| html!("<code>{}</code>", it))
        });
        let mut body = Html::from_iter([
            table(["Interface", "Side", "Type", "Generic types", "Description"], ports),
            table(["Variable", "Type", "Initial value", "Description"], variables),
            table(["Parameter", "Variable"], maps),
        ]);
        body.extend(component.machines.iter().map(|it| machine(it, &words)));
        body.extend(component.activity_maps.iter().map(|map| {
            let name = words.parameter(map.provided.port, map.provided.parameter);
            html!(
                "<details><summary>Parameter <code>{}</code></summary><pre>{}</pre></details>",
                name,
                words.activity_map(map)
            )
        }));
        body.extend(component.activities.iter().map(|activity| {
            let names: Vec<_> =
                activity.arguments.iter().map(|it| it.about.name.as_str()).collect();
            html!(
                "<details><summary>Activity <code>{}({})</code></summary>{}<pre>{}</pre></details>",
                activity.about.name,
                names.join(", "),
                described(&activity.about),
                words.body(&activity.body)
            )
        }));
        Section {
            id: format!("c{}", id.0),
            about: &component.about,
            kind: "component".into(),
            body,
        }
    }
}

fn fields<'a>(
    parameters: &'a [Parameter],
    commands: &'a [Command],
) -> impl Iterator<Item = &'a Field> {
    let arguments = commands.iter().flat_map(|command| &command.arguments);
    parameters.iter().map(|it| &it.field).chain(arguments.map(|it| &it.field))
}

fn machine(machine: &StateMachine, words: &Words) -> Html {
    let code =
        |text: Option<String>| text.map(|it| html!("<code>{}</code>", it)).unwrap_or_default();
    let states = machine.states.iter().map(|state| {
        let [on_entry, on_exit] =
            [&state.on_entry, &state.on_exit].map(|it| code(it.as_ref().map(|it| words.call(it))));
        [html!("{}", state.about.name), on_entry, on_exit, described(&state.about)]
    });
    let transitions = machine.transitions.iter().map(|it| {
        [
            html!("{}", it.about.name),
            html!("{} → {}", machine.states[it.from].about.name, machine.states[it.to].about.name),
            code(Some(words.trigger(&it.trigger))),
            code(it.guard.as_ref().map(|guard| words.condition(guard))),
            code(it.action.as_ref().map(|call| words.call(call))),
            described(&it.about),
        ]
    });
    html!(
        "<h4>State machine {}</h4>{}{}{}{}",
        machine.about.name,
        described(&machine.about),
        state_diagram::draw(machine),
        table(
            ["State", "On entry", "On exit", "Description"],
            states.filter(|row| row[1..].iter().any(|it| *it != Html::default()))
        ),
        table(["Transition", "States", "Trigger", "Guard", "Action", "Description"], transitions),
    )
}
