//! The SMP imports, by name.

use std::any::Any;
use std::collections::HashMap;

pub(crate) use std::any::{Any as Parameters, Any as Results, Any as Value};

use crate::bridge::{Caller, Misconduct, imports};

pub(crate) type Result<T> = std::result::Result<T, Misconduct>;

/// Takes the tuple of an import's parameters, and gives that of its results.
type Import = Box<dyn Fn(Caller<'_>, Box<dyn Any>) -> Result<Box<dyn Any>>>;

/// By interface and by function, as Rust spells them.
pub(crate) struct Linker(HashMap<String, HashMap<String, Import>>);

impl Linker {
    pub fn new() -> Self {
        let mut linker = Self(HashMap::new());
        imports::add_to_linker(&mut linker).expect("defining an import cannot fail");
        linker
    }

    pub fn get(&self, interface: &str, name: &str) -> &Import {
        &self.0[interface][name]
    }
}

/// The part of the linker that holds one interface.
pub(crate) struct Section<'a>(&'a mut HashMap<String, Import>);

impl<'a> Section<'a> {
    pub fn new(linker: &'a mut Linker, interface: &str) -> Result<Self> {
        Ok(Self(linker.0.entry(interface.replace('-', "_")).or_default()))
    }

    pub fn define<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Result<R> + 'static,
    ) -> Result<()> {
        let import: Import = Box::new(move |caller, parameters| {
            let parameters = *parameters.downcast().expect("both sides follow the WIT");
            Ok(Box::new(serve(caller, parameters)?))
        });
        self.0.insert(name.replace('-', "_"), import);
        Ok(())
    }

    /// Native code can be entered again with no more ado.
    pub fn define_re_entrant<P: Parameters, R: Results>(
        &mut self,
        name: &str,
        serve: impl Fn(Caller<'_>, P) -> Result<R> + 'static,
    ) -> Result<()> {
        self.define(name, serve)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_sdk_has_a_stand_in_for_exactly_the_imports_that_are_served() {
        let linker = Linker::new();
        let served = linker.0.iter().flat_map(|(interface, all)| {
            all.keys().map(move |name| (interface.as_str(), name.as_str()))
        });
        assert_eq!(
            served.collect::<BTreeSet<_>>(),
            crate::wit::FUNCTIONS.iter().copied().collect()
        );
    }
}
