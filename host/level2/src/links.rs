//! Makes field, event and interface links (5.2.7).

use std::iter::successors;

use wasmp_kernel::{Component, Kernel, Member};
use wasmp_smdl::link_base::{InterfaceLink, LinkKind};
use wasmp_smdl::plan::{PlaceId, Target};
use wasmp_smdl::{TypeId, rules};
use wasmp_xml::Diagnostic;

use crate::error::{thrown, unsupported};
use crate::journal::Change;
use crate::places::{Obstacle, Places, Wanted, as_field, descend};
use crate::session::Session;

impl Session<'_> {
    pub fn link(
        &mut self,
        owner: &Target,
        client: &Target,
        kind: &LinkKind,
        within: Option<PlaceId>,
        places: &mut Places,
    ) -> Result<(), Obstacle> {
        let kernel = self.kernel;
        let wanted = match kind {
            LinkKind::Field(_) => [Wanted::Field; 2],
            LinkKind::Event(_) => [Wanted::EventSource, Wanted::EventSink],
            LinkKind::Interface(_) => [Wanted::Component; 2],
            other => return Err(unsupported(&owner.at, other.name()).into()),
        };
        let from = places.find(kernel, owner, wanted[0], &mut self.problems)?;
        let to = places.find(kernel, client, wanted[1], &mut self.problems)?;
        for (target, end, rule) in
            [(owner, from, rules::OWNER_PATH), (client, to, rules::CLIENT_PATH)]
        {
            if let Some(holder) = within.filter(|_| target.absolute) {
                let holder = places.component(kernel, holder, &mut self.problems)?;
                confine(kernel, target, end.component(), holder)
                    .map_err(|problem| problem.rule(rule))?;
            }
        }
        if let LinkKind::Interface(link) = kind {
            return self.interface(link, from.component(), to.component());
        }
        let (from, to) =
            (as_field(kernel, from, owner, wanted[0])?, as_field(kernel, to, client, wanted[1])?);
        let (at, ends) = (&owner.at, [from.member.component, to.member.component]);
        let failed = |error: wasmp_kernel::Exception, rule| {
            use wasmp_kernel::ExceptionKind::{EventSinkAlreadySubscribed, FieldAlreadyConnected};
            let is_repeat =
                matches!(error.kind(), EventSinkAlreadySubscribed | FieldAlreadyConnected);
            thrown(at, &error).rule(if is_repeat { rules::NO_OVERRIDE } else { rule })
        };
        if let LinkKind::Field(_) = kind {
            let linked =
                self.journal.save(kernel, to).and_then(|()| kernel.connect_fields(from, to));
            linked.map_err(|error| failed(error, rules::FIELD_LINK))?;
            self.journal.note(Change::Flow(from, to), &ends);
        } else {
            if let Some(mismatch) = self.event_mismatch(from.member, to.member) {
                return Err(at.error(mismatch).rule(rules::EVENT_LINK).into());
            }
            kernel
                .subscribe_sink(from.member, to.member)
                .map_err(|error| failed(error, rules::EVENT_LINK))?;
            self.journal.note(Change::Sink(from.member, to.member), &ends);
        }
        Ok(())
    }

    /// What is wrong with an event link beyond what the kernel sees, which is the primitive kind.
    fn event_mismatch(&self, source: Member, sink: Member) -> Option<String> {
        let (kernel, all) = (self.kernel, &self.memory.catalogues);
        let differ = |emitted: &dyn std::fmt::Display, expected: &dyn std::fmt::Display| {
            Some(format!(
                "`{}` emits `{emitted}`, but `{}` expects `{expected}`",
                kernel.path(source),
                kernel.path(sink)
            ))
        };
        let listed = self.listed_event(source);
        if let (Some((emitted, _)), Some((expected, _))) = (listed, self.listed_event(sink))
            && emitted != expected
        {
            return differ(&all[emitted].name, &all[expected].name);
        }
        if listed.is_some_and(|(_, multicast)| !multicast)
            && kernel.sinks_of(source).iter().any(|&other| other != sink)
        {
            return Some(format!(
                "`{}` is not multicast, and has a sink already",
                kernel.path(source)
            ));
        }
        let (emitted, expected) =
            (&kernel.declared(source).ok()?.ty, &kernel.declared(sink).ok()?.ty);
        if emitted.is_equivalent(expected) { None } else { differ(emitted, expected) }
    }

    /// The event type that a catalogue gives a source or a sink, and whether it takes many sinks.
    fn listed_event(&self, member: Member) -> Option<(TypeId, bool)> {
        let all = &self.memory.catalogues;
        all.files().first()?;
        let model =
            all.component(&self.kernel.info(member.component).ok()?.factory.uuid.to_string())?;
        let name = &self.kernel.declared(member).ok()?.def.name;
        let (ty, multicast) =
            all.lineage(model).into_iter().filter_map(|id| all[id].ty.kind.component()).find_map(
                |it| {
                    let sources = it
                        .event_sources
                        .iter()
                        .map(|source| (&source.named, &source.ty, source.multicast));
                    let mut both = sources
                        .chain(it.event_sinks.iter().map(|sink| (&sink.named, &sink.ty, true)));
                    both.find(|(named, ..)| named.name == *name)
                        .map(|(_, ty, multicast)| (ty, multicast))
                },
            )?;
        Some((all.type_of(ty).ok()?, multicast))
    }

    fn interface(
        &mut self,
        link: &InterfaceLink,
        owner: Component,
        client: Component,
    ) -> Result<(), Obstacle> {
        let (kernel, at) = (self.kernel, &link.at);
        let forward = ("Reference", &link.reference, owner, client, rules::INTERFACE_LINK);
        let back = link
            .back_reference
            .as_ref()
            .map(|name| ("BackReference", name, client, owner, rules::BACK_REFERENCE));
        // Both references are found before either is filled, so that a deferred link is made whole.
        let mut found = Vec::new();
        for (part, name, holder, held, rule) in [forward].into_iter().chain(back) {
            let target = Target {
                at: at.clone(),
                part,
                from: PlaceId::SIMULATOR,
                path: name.clone(),
                absolute: false,
            };
            let reference =
                descend(kernel, holder, &target, Wanted::Reference, &mut self.problems)?;
            found.push((
                as_field(kernel, reference, &target, Wanted::Reference)?.member,
                held,
                part,
                rule,
            ));
        }
        for (reference, held, part, rule) in found {
            let is_known = !self.memory.references.insert((reference, held));
            if is_known && kernel.collection(reference).is_ok_and(|all| all.contains(&held)) {
                let message = format!(
                    "`{}` already refers to `{}`",
                    kernel.path(reference),
                    kernel.path(held)
                );
                return Err(at.part(part).error(message).rule(rules::NO_OVERRIDE).into());
            }
            kernel
                .add_reference(reference, held)
                .map_err(|error| thrown(&at.part(part), &error).rule(rule))?;
            self.journal.note(Change::Reference(reference, held), &[reference.component, held]);
        }
        Ok(())
    }
}

/// An assembly's link stays within the instance that holds it, though it may reach a service.
fn confine(
    kernel: &Kernel,
    target: &Target,
    end: Component,
    holder: Component,
) -> Result<(), Diagnostic> {
    let container = |component| kernel.info(component).ok()?.container;
    let mut ancestors = successors(Some(end), |&component| Some(container(component)?.component));
    if ancestors.any(|it| it == holder || container(it) == Some(Member::SERVICES)) {
        return Ok(());
    }
    let message = format!(
        "`{}` is outside `{}`, which holds this link",
        kernel.path(end),
        kernel.path(holder)
    );
    Err(target
        .position()
        .error(message)
        .help("move the link to an instance above both ends, or to a link base"))
}
