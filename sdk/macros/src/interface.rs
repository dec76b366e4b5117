//! `#[interface]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, FnArg, ItemTrait, Result, Signature, TraitItem, parse_quote};

use crate::attributes::{Options, refuse_generics};
use crate::method::{Method, Parameter, Passing, Role, check_names};

pub fn expand(arguments: TokenStream, mut definition: ItemTrait) -> Result<TokenStream> {
    let name = definition.ident.clone();
    refuse_generics(&definition.generics)?;
    let mut options = Options::of(&definition.attrs, "interface", &[])?;
    options.read(arguments, &["uuid", "name"])?;
    let (uuid, smp_name, description) =
        (options.uuid(name.span())?, options.name(&name)?, &options.description);

    let (mut methods, mut declarations, mut proxies) = (Vec::new(), Vec::new(), Vec::new());
    for item in &mut definition.items {
        let TraitItem::Fn(function) = item else {
            return Err(Error::new_spanned(
                item,
                "an interface has only methods; put a constant in `impl dyn Trait`",
            ));
        };
        let Some(method) =
            Method::take(&mut function.attrs, &mut function.sig, Some(Role::Operation))?
        else {
            continue;
        };
        if matches!(method.role, Role::EntryPoint | Role::Sink) {
            return Err(Error::new_spanned(
                &method.ident,
                "an interface has only operations and properties",
            ));
        }
        if !method.throws {
            return Err(Error::new_spanned(
                &function.sig,
                "a call of another model can fail, so return a `Result`",
            ));
        }
        declarations.push(method.declaration(&quote!(<Self as #name>))?);
        proxies.push(proxy(&method, function.sig.clone()));
        methods.push(method);
    }
    check_names(&methods)?;

    let bases: Vec<_> = definition.supertraits.iter().cloned().collect();
    definition.items.push(parse_quote! {
        #[doc(hidden)]
        #[allow(unused_variables, unused_mut)]
        fn __declare(class: &mut ::wasmp_sdk::__private::Class<Self>) -> ::wasmp_sdk::Result
        where
            Self: Sized + 'static,
        {
            #(<Self as #bases>::__declare(class)?;)*
            if class.implement::<dyn #name>() {
                #(#declarations)*
            }
            Ok(())
        }
    });
    Ok(quote! {
        #definition

        impl ::wasmp_sdk::Interface for dyn #name {
            const UUID: Option<::wasmp_sdk::Uuid> = Some(#uuid);
            const NAME: &str = #smp_name;

            fn __describe(_: &str) -> ::wasmp_sdk::Result {
                let declare = <::wasmp_sdk::Remote<Self> as #name>::__declare;
                ::wasmp_sdk::__private::describe_interface::<Self, _>(#description, declare)
            }
        }

        impl ::wasmp_sdk::__private::Listed for dyn #name {
            fn register(_: &str) -> ::wasmp_sdk::Result {
                ::wasmp_sdk::__private::mention::<Self>();
                Ok(())
            }
        }

        #[allow(unused_variables, unused_mut)]
        impl<I: #name + ?Sized> #name for ::wasmp_sdk::Remote<I> {
            #(#proxies)*
        }
    })
}

/// The method as a call of another component.
fn proxy(method: &Method, mut signature: Signature) -> TokenStream {
    let (name, sdk) = (&method.name, quote!(::wasmp_sdk::__private));
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for (argument, Parameter { passing, local, .. }) in
        signature.inputs.iter_mut().skip(1).zip(&method.parameters)
    {
        if let FnArg::Typed(argument) = argument {
            *argument.pat = parse_quote!(#local);
        }
        match passing {
            Passing::Value => inputs.push(quote!(&#local)),
            Passing::Shared => inputs.push(quote!(&::std::borrow::ToOwned::to_owned(#local))),
            Passing::InOut => inputs.push(quote!(&*#local)),
            Passing::Out => {}
        }
        if matches!(passing, Passing::InOut | Passing::Out) {
            outputs.push(local);
        }
    }
    let body = match method.role {
        Role::Getter => quote!(self.__get(#name)),
        Role::Setter => quote!(self.__set(#name #(, #inputs)*)),
        _ => quote! {
            let mut arguments = Vec::new();
            #(#sdk::put(#inputs, &mut arguments);)*
            let results = &mut self.__invoke(#name, arguments)?;
            #(*#outputs = #sdk::take(results)?;)*
            #sdk::take(results)
        },
    };
    quote!(#signature { #body })
}
