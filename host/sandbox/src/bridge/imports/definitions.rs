//! `type-registry` and `publication`.

use wasmp_kernel::ExceptionKind::NotPermitted;
use wasmp_kernel::description::REQUEST;
use wasmp_kernel::{Factory, MemberDef, MemberKind, TypeDef, TypeKind};

use super::{Added, Interface};
use crate::Linker;
use crate::bridge::caller::{Answer, Caller};
use crate::bridge::convert::{Lift, Lower};
use crate::wit::{publication, type_registry, types};

pub(super) fn add_to_linker(linker: &mut Linker) -> Added {
    let mut i = Interface::new(linker, "type-registry")?;
    i.throwing("add-type", |c, (def,): (type_registry::TypeDef,)| add_type(c, def.lift()))?;
    i.throwing("ensure-type", |c, (def,): (type_registry::TypeDef,)| {
        match c.kernel.get_type(def.uuid.lift()) {
            Ok(_) => Ok(c.kernel.ensure_type(def.lift()).map(drop)?),
            Err(_) => add_type(c, def.lift()),
        }
    })?;
    i.throwing("get-type", |c, (uuid,): (types::Uuid,)| {
        Ok(c.kernel.get_type(uuid.lift())?.def().clone().lower())
    })?;

    let mut i = Interface::new(linker, "publication")?;
    i.throwing("register-factory", |c, (factory,): (publication::FactoryDef,)| {
        let factory: Factory = factory.lift();
        let (count, text) = weigh_members(&factory.members);
        let text =
            text + factory.name.len() + factory.description.len() + 16 * factory.interfaces.len();
        Ok(c.meter()
            .add(1 + count, text, || c.kernel.register_factory(c.tenant.id.get(), factory))?)
    })?;
    i.plain("factories", |c, ()| {
        let factories = c
            .kernel
            .factories()
            .into_iter()
            .filter(|(package, _)| !c.is_restricted() || *package == c.tenant.id.get());
        Ok((factories
            .map(|(_, factory)| (factory.uuid.lower(), factory.name.clone()))
            .collect::<Vec<_>>(),))
    })?;
    i.throwing("get-factory", |c, (uuid,): (types::Uuid,)| {
        Ok(Factory::clone(&*c.factory(uuid.lift())?).lower())
    })?;
    i.throwing("publish", |c, (owner, def): (u32, publication::MemberDef)| {
        let (owner, def) = (c.own(owner)?, def.lift());
        let (count, text) = weigh_members(std::slice::from_ref(&def));
        Ok(c.meter().add(count, text, || c.kernel.publish_member(owner, def))?.lower())
    })
}

impl Caller<'_> {
    /// A factory that the package may use: for a restricted one, only its own.
    pub(super) fn factory(self, uuid: wasmp_kernel::Uuid) -> Answer<std::rc::Rc<Factory>> {
        let is_own = |(package, factory): &(_, std::rc::Rc<Factory>)| {
            *package == self.tenant.id.get() && factory.uuid == uuid
        };
        if self.is_restricted() && !self.kernel.factories().iter().any(is_own) {
            self.trusted("use the factories of other packages")?;
        }
        Ok(self.kernel.factory(&uuid.to_string())?)
    }
}

fn add_type(caller: Caller<'_>, def: TypeDef) -> Answer {
    // The packages after it would describe themselves, and add no services.
    if def.uuid == REQUEST {
        return Err(NotPermitted
            .with("only a tool may ask packages to describe themselves")
            .into());
    }
    let parts = |parts: &[wasmp_kernel::Part]| {
        parts.iter().map(|p| p.name.len() + p.description.len() + p.spec.unit.len()).sum()
    };
    let (count, text) = match &def.kind {
        TypeKind::Integer { unit, .. } | TypeKind::Float { unit, .. } => (0, unit.len()),
        TypeKind::Enumeration(literals) => {
            (literals.len(), literals.iter().map(|l| l.name.len() + l.description.len()).sum())
        }
        TypeKind::Structure(own) => (own.len(), parts(own)),
        TypeKind::Class { base, parts: own } => {
            let inherited = base
                .and_then(|base| caller.kernel.get_type(base).ok())
                .map_or(0, |base| base.parts().count());
            (inherited + own.len(), parts(own))
        }
        _ => (0, 0),
    };
    let text = text + def.name.len() + def.description.len();
    Ok(caller.meter().add(1 + count, text, || caller.kernel.add_type(def).map(drop))?)
}

/// How many objects the members are, and how much text they have.
fn weigh_members(members: &[MemberDef]) -> (usize, usize) {
    let weigh = |member: &MemberDef| {
        let (count, text) = match &member.kind {
            MemberKind::Field(spec) => (0, spec.unit.len()),
            MemberKind::Operation(all) => {
                (all.len(), all.iter().map(|p| p.name.len() + p.description.len()).sum())
            }
            _ => (0, 0),
        };
        (1 + count, text + member.name.len() + member.description.len())
    };
    members.iter().map(weigh).fold((0, 0), |sum, one| (sum.0 + one.0, sum.1 + one.1))
}
