//! `#[methods]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, ImplItem, ItemImpl, Result};

use crate::method::{Method, Role, check_names};

pub fn expand(arguments: TokenStream, mut block: ItemImpl) -> Result<TokenStream> {
    if !arguments.is_empty() {
        return Err(Error::new_spanned(
            arguments,
            "`#[methods]` takes no options; put them in the mark of a method",
        ));
    }
    if let Some((_, path, _)) = &block.trait_ {
        let message = "`#[methods]` goes on the model's own `impl`; name an interface in `#[smp(implements(…))]` on the struct";
        return Err(Error::new_spanned(path, message));
    }
    let mut methods = Vec::new();
    for item in &mut block.items {
        if let ImplItem::Fn(function) = item {
            methods.extend(Method::take(&mut function.attrs, &mut function.sig, None)?);
        }
    }
    check_names(&methods)?;
    // Those with a constant come first, as a getter and a setter share one index.
    let has_constant = |method: &Method| matches!(method.role, Role::EntryPoint | Role::Sink);
    methods.sort_by_key(|method| !has_constant(method));
    let constants = (0u32..).zip(methods.iter().filter(|method| has_constant(method))).map(|(index, method)| {
        let constant = format_ident!("{}", method.ident.unraw().to_string().to_uppercase());
        let doc = format!("The member `{}` of the running instance.", method.name);
        quote! {
            #[doc = #doc]
            pub const #constant: ::wasmp_sdk::Own = ::wasmp_sdk::Own(<Self as ::wasmp_sdk::Model>::PORTS + #index);
        }
    });
    let declarations = methods
        .iter()
        .map(|method| method.declaration(&quote!(Self)))
        .collect::<Result<Vec<_>>>()?;
    let reactions = (0u32..).zip(methods.iter().filter(|method| has_constant(method))).map(
        |(index, method)| {
            let run = method.dispatch(&quote!(Self));
            quote!(#index => Some((|| { #run })()))
        },
    );
    let (model, count) =
        (&block.self_ty, methods.iter().filter(|it| has_constant(it)).count() as u32);
    Ok(quote! {
        #block

        #[allow(dead_code)]
        impl #model {
            #(#constants)*
        }

        #[allow(unused_variables, unused_mut)]
        impl ::wasmp_sdk::__private::Methods for #model {
            const REACTIONS: u32 = #count;

            fn declare(class: &mut ::wasmp_sdk::__private::Class<Self>) -> ::wasmp_sdk::Result {
                #(#declarations)*
                Ok(())
            }

            #[inline(always)]
            fn react(&self, index: u32, argument: &::wasmp_sdk::Simple) -> Option<::wasmp_sdk::Result> {
                let model = self;
                match index.wrapping_sub(<Self as ::wasmp_sdk::Model>::PORTS) { #(#reactions,)* _ => None }
            }
        }
    })
}
