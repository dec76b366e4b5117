//! The state that fields cannot show, in breakpoints.

use serde::{Deserialize, Serialize};
use wasmp_kernel::ExceptionKind::{CannotRestore, CannotStore};
use wasmp_kernel::{Result, Storage};
use wasmp_seds::{Value, limits};

use super::Turn;
use crate::layout::{Topic, TypeNames};
use crate::package::Library;

/// Everything goes by name, so that it survives an edit of the sheet.
#[derive(Serialize, Deserialize)]
struct Stored {
    /// The variables that are more than their fields show.
    variables: Vec<(String, Vec<u8>)>,
    /// The port, the exchange and the name of each open transaction.
    open: Vec<[String; 3]>,
}

/// A value is these in depth-first order. Being flat, they are read with no recursion.
#[derive(Serialize, Deserialize)]
enum Token {
    Absent,
    Boolean(bool),
    Integer(i128),
    Float(f64),
    String(String),
    Binary(Vec<u8>),
    Array(usize),
    Container(String),
}

impl Turn<'_> {
    pub fn store(&self) -> Result<Storage> {
        let values = self.device.values.borrow();
        let variables = (0..).zip(&self.component.variables).zip(values.iter());
        let variables = variables
            .filter(|&((field, _), value)| self.shown(field, value) != *value)
            .map(|((_, variable), value)| {
                (variable.field.about.name.clone(), to_bytes(&self.library.names, value))
            });
        let open = self.device.open.borrow();
        let open = open.iter().map(|(topic, name)| {
            [
                self.component.ports[topic.port].about.name.clone(),
                self.exchange(*topic).stem(),
                name.clone(),
            ]
        });
        let stored = Stored { variables: variables.collect(), open: open.collect() };
        let data = postcard::to_stdvec(&stored).map_err(|error| CannotStore.with(error))?;
        Ok(Storage { data, ..Storage::default() })
    }

    /// The fields have been restored already, over whatever the variables held.
    pub fn restore(&self, storage: &Storage) -> Result {
        let stored: Stored =
            postcard::from_bytes(&storage.data).map_err(|error| CannotRestore.with(error))?;
        let mut values = self.device.values.borrow_mut();
        for ((field, variable), value) in
            (0..).zip(&self.component.variables).zip(values.iter_mut())
        {
            let name = &variable.field.about.name;
            *value = match stored.variables.iter().find(|(other, _)| other == name) {
                Some((_, bytes)) => from_bytes(self.library, bytes)
                    .and_then(|value| self.fit(variable.field.ty, value).ok())
                    .ok_or_else(|| {
                        CannotRestore.with(format!("the type of `{name}` has changed"))
                    })?,
                None => self.shown(field, value),
            };
        }
        let find = |[port, stem, name]: [String; 3]| {
            let port = self.component.ports.iter().position(|it| it.about.name == port)?;
            let exchange = self.blueprint.ports[port]
                .contract
                .exchanges
                .iter()
                .position(|it| it.stem() == stem)?;
            Some((Topic { port, exchange }, name))
        };
        self.device.open.replace(stored.open.into_iter().filter_map(find).collect());
        self.device.has_started.set(true);
        Ok(())
    }

    /// The value that has what a field shows of `value`, and nothing more.
    fn shown(&self, field: u32, value: &Value) -> Value {
        let rebuilt = self
            .blueprint
            .shape(field)
            .map(|it| it.build(self.sheets, &mut it.flatten(value).into_iter()));
        rebuilt.unwrap_or_default()
    }
}

pub fn to_bytes(names: &TypeNames, value: &Value) -> Vec<u8> {
    let (mut tokens, mut waiting) = (Vec::new(), vec![value]);
    while let Some(value) = waiting.pop() {
        waiting.extend(value.parts().iter().rev());
        tokens.push(match value {
            &Value::Boolean(boolean) => Token::Boolean(boolean),
            &Value::Integer(integer) => Token::Integer(integer),
            &Value::Float(float) => Token::Float(float),
            Value::String(text) => Token::String(text.clone()),
            Value::Binary(bytes) => Token::Binary(bytes.clone()),
            Value::Array(items) => Token::Array(items.len()),
            Value::Container(ty, _) => {
                Token::Container(names.of_type(*ty).unwrap_or_default().into())
            }
            _ => Token::Absent,
        });
    }
    postcard::to_stdvec(&tokens).expect("tokens can always be written to memory")
}

pub fn from_bytes(library: &Library, bytes: &[u8]) -> Option<Value> {
    let mut tokens = postcard::from_bytes::<Vec<Token>>(bytes).ok()?.into_iter();
    assemble(library, &mut tokens, 0).filter(|_| tokens.next().is_none())
}

fn assemble(
    library: &Library,
    tokens: &mut impl Iterator<Item = Token>,
    depth: usize,
) -> Option<Value> {
    let token = tokens.next().filter(|_| depth <= 2 * limits::NESTING)?;
    let mut parts =
        |count| (0..count).map(|_| assemble(library, tokens, depth + 1)).collect::<Option<_>>();
    Some(match token {
        Token::Absent => Value::Absent,
        Token::Boolean(boolean) => Value::Boolean(boolean),
        Token::Integer(integer) => Value::Integer(integer),
        Token::Float(float) => Value::Float(float),
        Token::String(text) => Value::String(text),
        Token::Binary(bytes) => Value::Binary(bytes),
        Token::Array(length) => Value::Array(parts(length)?),
        Token::Container(name) => {
            let ty = library.names.find_type(&name)?;
            Value::Container(ty, parts(library.sheets[ty].container()?.entries.len())?)
        }
    })
}
