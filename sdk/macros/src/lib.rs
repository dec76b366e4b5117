//! The macros of the wasmp model SDK. Use them through `wasmp_sdk`, which has the examples.

mod attributes;
mod data;
mod interface;
mod member;
mod method;
mod methods;
mod model;
mod names;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Makes a struct a model. Its members are its fields, and doc comments are their descriptions.
///
/// On the struct: `#[smp(uuid = "…")]`, and if wanted `name = "…"`, `implements(Trait, …)` and
/// `service`, for which the package adds an instance to the simulator's services.
/// Here and in the other macros, a constant of type `Uuid` may stand for the text.
///
/// On a member: `name = "…"`, `view = "none" | "debug" | "expert" | "all"`; for a field `unit = "…"`,
/// `default = …`, `transient` (not stored) and `scheduled` (sent only when pushed); for a container
/// or a reference `lower = N` and `upper = N`. `skip` keeps a member private and starts it at its
/// `Default`. `base` on the first field inherits from that model.
#[proc_macro_derive(Model, attributes(smp))]
pub fn derive_model(input: TokenStream) -> TokenStream {
    finish(model::expand(&parse_macro_input!(input)))
}

/// Makes a type an SMP value type. It needs `#[smp(uuid = "…")]`, and may have `name = "…"`.
///
/// | Rust | SMP | Attributes |
/// |---|---|---|
/// | An enum with no data | Enumeration | `name` on a variant |
/// | A struct | Structure | On a field: `name`, `view`, `unit`, `default`, `transient`, `input`, `output` |
/// | A struct marked `class` | Class | The same, and `base` on the first field |
/// | A struct marked `exception` | Exception | As a class. It needs `Debug`, and gets `Throwable` |
/// | `struct Volts(f32)` | Integer or Float | `unit`, `min`, `max`; for a float also `above`, `below` |
/// | `struct Label(String)` | String | `length` |
/// | `struct Vector([f64; 3])` | Array | |
#[proc_macro_derive(Data, attributes(smp))]
pub fn derive_data(input: TokenStream) -> TokenStream {
    finish(data::expand(&parse_macro_input!(input)))
}

/// Publishes the marked methods of a model's `impl` block. Each takes `&self` and may return a `Result`.
///
/// | Mark | Method |
/// |---|---|
/// | `#[entry_point]` | No parameters. With `every = "1s"` it is scheduled at Connect, first after that time |
/// | `#[event_sink]` | One simple parameter, or none |
/// | `#[operation]` | A `&mut` parameter is in-out, or out if it is marked `#[smp(out)]` |
/// | `#[property]` | `fn x(&self) -> T` is the getter of `x`, and `fn set_x(&self, value: T)` its setter |
///
/// Each mark also takes `name = "…"` and `view = "…"`. An entry point or a sink `step` gets the
/// constant `Self::STEP`, for the scheduler and the event manager.
#[proc_macro_attribute]
pub fn methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    finish(methods::expand(arguments.into(), parse_macro_input!(item)))
}

/// Makes a trait an SMP interface, which models call on each other through `Reference<dyn Trait>`.
///
/// It takes `uuid = "…"` and `name = "…"`. Each method returns a `Result`, and is an operation unless
/// marked `#[property]`. A model implements the trait, and names it in `#[smp(implements(…))]`.
#[proc_macro_attribute]
pub fn interface(arguments: TokenStream, item: TokenStream) -> TokenStream {
    finish(interface::expand(arguments.into(), parse_macro_input!(item)))
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
