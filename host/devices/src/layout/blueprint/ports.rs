//! Where the members of a component's provided and required interfaces go.

use std::collections::BTreeMap;

use wasmp_kernel::{Bounds, MemberDef, MemberKind};
use wasmp_seds::model::{Component, Side};

use super::{Blueprint, Face, Port, Role, Topic, member, triggers};
use crate::layout::names::{description, identifier};
use crate::layout::{Layout, Way};

impl Layout<'_> {
    /// SMP finds an operation by its name alone, so ports that share a name each get a child.
    pub(super) fn ports(&mut self, component: &Component, blueprint: &mut Blueprint) {
        let contracts: Vec<_> =
            component.ports.iter().map(|it| self.contract(it.interface)).collect();
        let ways: Vec<_> = (0..contracts.len()).map(|port| ways_in(component, port)).collect();
        let members = |port: usize| {
            let (declared, contract) = (&component.ports[port], &contracts[port]);
            let bounds = match declared.side {
                Side::Required => {
                    Bounds { interface: Some(contract.essence()), lower: 0, upper: Some(1) }
                }
                Side::Provided => Bounds::default(),
            };
            let about = Some(description(&declared.about))
                .filter(|text| !text.is_empty())
                .unwrap_or_else(|| {
                    let who = if declared.side == Side::Required { "provider" } else { "users" };
                    format!("The {who} of `{}`.", contract.name(Way::Request))
                });
            let reference = member(&declared.about.name, &about, MemberKind::Reference(bounds));
            let inlets = ways[port].iter().flat_map(|&way| contract.members(way));
            let inlets = inlets.map(|(member, exchange, way)| {
                (member, Role::Inlet(Topic { port, exchange }, way))
            });
            inlets.chain([(reference, Role::Collection)]).collect::<Vec<_>>()
        };
        let all: Vec<_> = (0..contracts.len()).map(members).collect();
        let mut uses = BTreeMap::<String, usize>::new();
        all.iter()
            .flatten()
            .for_each(|(member, _)| *uses.entry(member.name.clone()).or_default() += 1);

        for (port, members) in all.into_iter().enumerate() {
            let model = &mut blueprint.faces[0];
            let is_free =
                |member: &MemberDef| uses[&member.name] == 1 && !model.names.has(&member.name);
            let face = if members.iter().all(|(member, _)| is_free(member)) {
                0
            } else {
                let about = &component.ports[port].about;
                let name = model.names.take(identifier(&about.name));
                let qualified = self.names.invent(format!("{}_{name}", model.factory.name));
                blueprint.faces.push(Face::new(name, qualified, description(about)));
                blueprint.faces.len() - 1
            };
            let (holder, contract) = (&mut blueprint.faces[face], contracts[port].clone());
            let reference =
                members.into_iter().fold(0, |_, (member, role)| holder.add(member, role));
            for uuid in ways[port].iter().flat_map(|&way| contract.interfaces(way)) {
                let interfaces = &mut holder.factory.interfaces;
                interfaces.extend((!interfaces.contains(uuid)).then_some(uuid));
            }
            blueprint.ports.push(Port { contract, face, reference });
        }
        if blueprint.faces.len() > 1 {
            let container = member(
                "ports",
                "The interfaces that share names.",
                MemberKind::Container(Bounds::default()),
            );
            blueprint.children = Some(blueprint.faces[0].add(container, Role::Collection));
        }
    }
}

/// The SMP interfaces that a port implements. Only one that waits for answers takes late ones.
fn ways_in(component: &Component, port: usize) -> &'static [Way] {
    let waits = triggers(component).any(|(it, is_sync)| it.port == port && (is_sync || it.failed))
        || component.activity_maps.iter().any(|map| map.required.port == port);
    match component.ports[port].side {
        Side::Provided => &[Way::Request],
        Side::Required if waits => &[Way::Notice, Way::Answer],
        Side::Required => &[Way::Notice],
    }
}
