//! `#[derive(Model)]`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Ident, Result, Type};

use crate::attributes::{Options, refuse_generics};
use crate::member;
use crate::names::Names;

/// What the fields of the struct come to.
#[derive(Default)]
struct Members<'a> {
    base: Option<(&'a Ident, &'a Type)>,
    declarations: Vec<TokenStream>,
    initialisers: Vec<TokenStream>,
    ports: Vec<&'a Ident>,
    /// The ports that are part of a breakpoint.
    stored: Vec<&'a Ident>,
}

impl<'a> Members<'a> {
    fn of(fields: &'a Fields) -> Result<Self> {
        let (mut members, mut names) = (Self::default(), Names::default());
        for (ident, field) in fields.iter().filter_map(|field| Some((field.ident.as_ref()?, field)))
        {
            let (options, ty) = (member::options(field)?, &field.ty);
            let span = Span::call_site().located_at(ty.span());
            let value = if options.flag("skip")? {
                quote_spanned!(span=> ::core::default::Default::default())
            } else if options.flag("base")? {
                if !members.initialisers.is_empty() {
                    return Err(Error::new_spanned(
                        ident,
                        "a model has one base; make it the first field",
                    ));
                }
                members.base = Some((ident, ty));
                quote_spanned!(span=> <#ty as ::wasmp_sdk::Model>::__create(component))
            } else {
                let name = options.name(ident)?;
                names.take(&name, ident)?;
                let (info, attributes) = (options.info(&name)?, options.for_sdk()?);
                let (index, default) = (members.ports.len() as u32, member::default(&options, ty)?);
                members
                    .declarations
                    .push(quote_spanned!(span=> class.port::<#ty>(#info, &#attributes)?;));
                members.ports.push(ident);
                if !options.flag("transient")? {
                    members.stored.push(ident);
                }
                quote_spanned!(span=> <#ty as ::wasmp_sdk::__private::Slot>::new(component, __FIRST + #index, #default))
            };
            members.initialisers.push(quote!(#ident: #value));
        }
        Ok(members)
    }
}

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let model = &input.ident;
    refuse_generics(&input.generics)?;
    let fields = match &input.data {
        Data::Struct(data) if !matches!(data.fields, Fields::Unnamed(_)) => &data.fields,
        _ => return Err(Error::new_spanned(model, "a model is a struct with named fields")),
    };
    let options = Options::of(&input.attrs, "smp", &["uuid", "name", "implements", "service"])?;
    let (uuid, name, interfaces) =
        (options.uuid(model.span())?, options.name(model)?, options.paths("implements")?);
    let (description, is_service) = (&options.description, options.flag("service")?);

    let Members { base, declarations, initialisers, ports, stored } = Members::of(fields)?;
    let (count, indices) = (ports.len() as u32, (0..ports.len() as u32).collect::<Vec<_>>());
    // These hold one item or none, so that a repetition is there only for a model with a base.
    let (field, base): (Vec<_>, Vec<_>) = base.into_iter().unzip();
    let declare_interfaces = interfaces.iter().map(
        |interface| quote_spanned!(interface.span()=> <Self as #interface>::__declare(class)?;),
    );

    Ok(quote! {
        #[allow(unused_imports, unused_variables)]
        const _: () = {
            use ::wasmp_sdk::__private as __sdk;
            use __sdk::Absent as _;

            /// The index of the first member that is not inherited.
            const __FIRST: u32 = 0 #(+ <#base as ::wasmp_sdk::Model>::FIXED)*;

            impl ::wasmp_sdk::Interface for #model {
                const UUID: Option<::wasmp_sdk::Uuid> = Some(#uuid);
                const NAME: &str = #name;
            }

            impl __sdk::Listed for #model {
                fn register(package: &str) -> ::wasmp_sdk::Result {
                    __sdk::register::<Self>(package)
                }
            }

            #(impl ::core::ops::Deref for #model {
                type Target = #base;

                fn deref(&self) -> &#base {
                    &self.#field
                }
            })*

            impl ::wasmp_sdk::Model for #model {
                const DESCRIPTION: &str = #description;
                const IS_SERVICE: bool = #is_service;
                const PORTS: u32 = __FIRST + #count;
                const FIXED: u32 = __FIRST + #count + __sdk::Probe::<Self>::REACTIONS;
                const LIFECYCLE: Option<fn(&Self) -> &dyn ::wasmp_sdk::Lifecycle> = __sdk::Probe::<Self>::LIFECYCLE;
                const PERSIST: Option<fn(&Self) -> &dyn ::wasmp_sdk::Persist> = __sdk::Probe::<Self>::PERSIST;
                const LINKING: Option<fn(&Self) -> &dyn ::wasmp_sdk::Linking> = __sdk::Probe::<Self>::LINKING;

                fn __declare(class: &mut __sdk::Class<Self>) -> ::wasmp_sdk::Result {
                    #(class.inherit::<#base>(|model| &model.#field)?;)*
                    #(#declarations)*
                    __sdk::Probe::<Self>::METHODS(class)?;
                    #(#declare_interfaces)*
                    Ok(())
                }

                fn __create(component: u32) -> Self {
                    Self { #(#initialisers,)* }
                }

                fn __base_of(model: &Self) -> Option<&dyn __sdk::Layer> {
                    None #(.or(Some(&model.#field as &dyn __sdk::Layer)))*
                }

                #[inline(always)]
                fn __react(model: &Self, index: u32, argument: &::wasmp_sdk::Simple) -> Option<::wasmp_sdk::Result> {
                    __sdk::Probe::<Self>::REACT(model, index, argument)
                        #(.or_else(|| <#base as ::wasmp_sdk::Model>::__react(&model.#field, index, argument)))*
                }

                #[inline]
                fn __port(model: &Self, index: u32) -> Option<&dyn __sdk::Port> {
                    match index.wrapping_sub(__FIRST) {
                        #(#indices => Some(&model.#ports),)*
                        _ => None #(.or(<#base as ::wasmp_sdk::Model>::__port(&model.#field, index)))*,
                    }
                }

                #[inline(always)]
                fn __receive(model: &Self, index: u32, value: &::wasmp_sdk::Simple) -> bool {
                    match index.wrapping_sub(__FIRST) {
                        #(#indices => __sdk::Port::receive(&model.#ports, value),)*
                        _ => false #(| <#base as ::wasmp_sdk::Model>::__receive(&model.#field, index, value))*,
                    }
                }

                fn __pack(model: &Self, out: &mut Vec<u8>) {
                    #(<#base as ::wasmp_sdk::Model>::__pack(&model.#field, out);)*
                    #(__sdk::Port::pack(&model.#stored, out);)*
                }

                fn __unpack(model: &Self, input: &mut &[u8]) {
                    #(<#base as ::wasmp_sdk::Model>::__unpack(&model.#field, input);)*
                    #(__sdk::Port::unpack(&model.#stored, input);)*
                }
            }
        };
    })
}
