//! One published method, of a model or of an interface.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{
    Attribute, Error, FnArg, GenericArgument, Ident, Pat, PathArguments, Result, ReturnType,
    Signature, Type,
};

use crate::attributes::{Options, refuse_generics};
use crate::names::Names;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    EntryPoint,
    Sink,
    Operation,
    Getter,
    Setter,
}

const MARKS: [(&str, Role); 4] = [
    ("entry_point", Role::EntryPoint),
    ("event_sink", Role::Sink),
    ("operation", Role::Operation),
    ("property", Role::Getter),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Value,
    Shared,
    InOut,
    Out,
}

pub struct Parameter {
    name: String,
    written: Ident,
    /// The type that holds its value.
    pub owned: TokenStream,
    pub passing: Passing,
    pub local: Ident,
}

pub struct Method {
    pub ident: Ident,
    pub name: String,
    pub role: Role,
    pub parameters: Vec<Parameter>,
    /// What it returns, inside any `Result`.
    pub result: Option<Type>,
    pub throws: bool,
    options: Options,
}

impl Method {
    /// Reads a method that has a mark or a default role, and takes our attributes off it.
    pub fn take(
        attributes: &mut Vec<Attribute>,
        signature: &mut Signature,
        default: Option<Role>,
    ) -> Result<Option<Self>> {
        let mut marks =
            MARKS.iter().filter(|(mark, _)| attributes.iter().any(|a| a.path().is_ident(mark)));
        let Some((mark, role)) = marks.next().copied().or(default.map(|role| ("operation", role)))
        else {
            return Ok(None);
        };
        let allowed: &[_] =
            if role == Role::EntryPoint { &["name", "view", "every"] } else { &["name", "view"] };
        let options = Options::of(attributes, mark, allowed)?;
        if let Some((other, _)) = marks.next() {
            return Err(Error::new_spanned(
                &signature.ident,
                format!("a method cannot be both `{mark}` and `{other}`"),
            ));
        }
        attributes.retain(|attribute| !attribute.path().is_ident(mark));

        refuse_generics(&signature.generics)?;
        if let Some(word) = &signature.asyncness {
            return Err(Error::new_spanned(
                word,
                "a model's methods run to their end; remove `async`, and post an event to go on later",
            ));
        }
        if !signature
            .receiver()
            .is_some_and(|this| this.reference.is_some() && this.mutability.is_none())
        {
            let message = "a model can be called again while it runs, so take `&self` and keep what changes in a `Field` or a `Cell`";
            return Err(Error::new_spanned(
                signature
                    .receiver()
                    .map_or(signature.ident.to_token_stream(), ToTokens::to_token_stream),
                message,
            ));
        }
        let parameters = signature
            .inputs
            .iter_mut()
            .skip(1)
            .enumerate()
            .map(parameter)
            .collect::<Result<Vec<_>>>()?;
        let (result, throws) = result(&signature.output);
        let ident = signature.ident.clone();
        let role = if role == Role::Getter && !parameters.is_empty() { Role::Setter } else { role };
        let rust_name = ident.unraw().to_string();
        let name = options.text_or(
            "name",
            rust_name.strip_prefix("set_").filter(|_| role == Role::Setter).unwrap_or(&rust_name),
        )?;
        let method = Self { ident, name, role, parameters, result, throws, options };
        method.check().map_err(|rule| Error::new_spanned(&*signature, rule))?;
        Ok(Some(method))
    }

    fn check(&self) -> std::result::Result<(), &'static str> {
        let inputs = self
            .parameters
            .iter()
            .filter(|p| matches!(p.passing, Passing::Value | Passing::Shared))
            .count();
        let inputs = (inputs == self.parameters.len()).then_some(inputs);
        match (self.role, inputs, self.result.is_some()) {
            (Role::Operation, ..)
            | (Role::EntryPoint, Some(0), false)
            | (Role::Sink, Some(0 | 1), false)
            | (Role::Getter, Some(0), true)
            | (Role::Setter, Some(1), false) => Ok(()),
            (Role::EntryPoint, ..) => {
                Err("an entry point takes only `&self`, and returns nothing or `Result`")
            }
            (Role::Sink, ..) => {
                Err("an event sink takes at most one value, and returns nothing or `Result`")
            }
            _ => Err("a property is `fn x(&self) -> T`, or `fn set_x(&self, value: T)`"),
        }
    }

    /// The statement that adds it to `class`. `path` is what its name follows in a call.
    pub fn declaration(&self, path: &TokenStream) -> Result<TokenStream> {
        let (info, sdk) = (self.options.info(&self.name)?, quote!(::wasmp_sdk::__private));
        let run = self.dispatch(path);
        let function = quote!(::std::boxed::Box::new(|model, arguments, results| { #run }));
        let first =
            self.parameters.first().map_or_else(|| quote!(()), |parameter| parameter.owned.clone());
        let result = &self.result;
        Ok(match self.role {
            Role::EntryPoint => {
                let every = self.period()?;
                quote!(class.entry_point(#info, #every)?;)
            }
            Role::Sink => {
                quote!(class.sink::<#first>(#info)?;)
            }
            Role::Getter => {
                quote!(class.getter::<#result>(#info, #function)?;)
            }
            Role::Setter => {
                quote!(class.setter::<#first>(#info, #function)?;)
            }
            Role::Operation => {
                let direction = quote!(::wasmp_sdk::Direction);
                let parameters =
                    self.parameters.iter().map(|Parameter { name, owned, passing, .. }| {
                        let way = match passing {
                            Passing::Value | Passing::Shared => quote!(In),
                            Passing::InOut => quote!(InOut),
                            Passing::Out => quote!(Out),
                        };
                        quote!(#sdk::parameter::<#owned>(#name, #direction::#way)?)
                    });
                let parameters = parameters.chain(
                    result.iter().map(|ty| quote!(#sdk::parameter::<#ty>("", #direction::Return)?)),
                );
                quote!(class.operation(#info, vec![#(#parameters),*], #function)?;)
            }
        })
    }

    /// Takes the parameters from `arguments`, or a sink's from `argument`, calls `model`, and appends to `results`.
    pub fn dispatch(&self, path: &TokenStream) -> TokenStream {
        let sdk = quote!(::wasmp_sdk::__private);
        let (mut before, mut passed, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for Parameter { owned, passing, local, .. } in &self.parameters {
            let value = if *passing == Passing::Out {
                quote!(::wasmp_sdk::Data::zero())
            } else if self.role == Role::Sink {
                quote!(#sdk::argument(argument)?)
            } else {
                quote!(#sdk::take(arguments)?)
            };
            before.push(quote!(let mut #local: #owned = #value;));
            passed.push(match passing {
                Passing::Value => quote!(#local),
                Passing::Shared => quote!(&#local),
                Passing::InOut | Passing::Out => {
                    after.push(quote!(#sdk::put(&#local, results);));
                    quote!(&mut #local)
                }
            });
        }
        after.extend(self.result.iter().map(|_| quote!(#sdk::put(&result, results);)));
        let (ident, question) = (&self.ident, self.throws.then(|| quote!(?)));
        quote!(#(#before)* let result = #path::#ident(model #(, #passed)*) #question; #(#after)* Ok(()))
    }

    fn period(&self) -> Result<TokenStream> {
        let Some(text) = self.options.text("every")? else { return Ok(quote!(None)) };
        let nanos = text
            .value()
            .parse::<wasmp_types::Duration>()
            .map_err(|e| Error::new_spanned(text, e))?
            .as_nanos();
        if nanos <= 0 {
            return Err(Error::new_spanned(text, "the period must be longer than zero"));
        }
        Ok(quote!(Some(::wasmp_sdk::Duration::from_nanos(#nanos))))
    }
}

/// Checks the SMP names of some methods and their parameters. A getter and a setter share one.
pub fn check_names(methods: &[Method]) -> Result<()> {
    let (mut names, mut setters) = (Names::default(), Names::default());
    for method in methods {
        let is_getter = |it: &Method| it.role == Role::Getter && it.name == method.name;
        let is_paired = method.role == Role::Setter && methods.iter().any(is_getter);
        if is_paired { &mut setters } else { &mut names }.take(&method.name, &method.ident)?;
        let mut own = Names::default();
        for parameter in method.parameters.iter().filter(|_| method.role == Role::Operation) {
            own.take(&parameter.name, &parameter.written)?;
        }
    }
    Ok(())
}

fn parameter((index, argument): (usize, &mut FnArg)) -> Result<Parameter> {
    let FnArg::Typed(argument) = argument else {
        return Err(Error::new_spanned(argument, "`self` comes first"));
    };
    let Pat::Ident(pattern) = &*argument.pat else {
        return Err(Error::new_spanned(
            &argument.pat,
            "give this parameter a name, which SMP publishes",
        ));
    };
    let options = Options::of(&argument.attrs, "smp", &["name", "out"])?;
    argument.attrs.retain(|attribute| !attribute.path().is_ident("smp"));
    let (owned, passing) = match (&*argument.ty, options.flag("out")?) {
        (Type::Reference(syn::TypeReference { mutability: Some(_), elem, .. }), out) => {
            (quote!(#elem), if out { Passing::Out } else { Passing::InOut })
        }
        (_, true) => return Err(Error::new_spanned(&argument.ty, "an out parameter is `&mut`")),
        (Type::Reference(syn::TypeReference { elem, .. }), _) => {
            (quote!(<#elem as ::std::borrow::ToOwned>::Owned), Passing::Shared)
        }
        (ty, _) => (quote!(#ty), Passing::Value),
    };
    let name = options.name(&pattern.ident)?.trim_start_matches('_').into();
    Ok(Parameter {
        name,
        written: pattern.ident.clone(),
        owned,
        passing,
        local: format_ident!("argument_{index}"),
    })
}

/// The type that is returned, and whether it is inside a `Result`.
fn result(output: &ReturnType) -> (Option<Type>, bool) {
    let value = |ty: &Type| {
        (!matches!(ty, Type::Tuple(tuple) if tuple.elems.is_empty())).then(|| ty.clone())
    };
    let ReturnType::Type(_, ty) = output else { return (None, false) };
    let last = if let Type::Path(path) = &**ty { path.path.segments.last() } else { None };
    match last.filter(|last| last.ident == "Result").map(|last| &last.arguments) {
        None => (value(ty), false),
        Some(PathArguments::AngleBracketed(generics)) => match generics.args.first() {
            Some(GenericArgument::Type(ty)) => (value(ty), true),
            _ => (None, true),
        },
        Some(_) => (None, true),
    }
}
