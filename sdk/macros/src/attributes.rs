//! Reading `#[smp(…)]` and doc comments.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Expr, ExprLit, Ident, Lit, LitStr, Meta, Path, Result, Token};

/// The options given to one item.
#[derive(Default)]
pub struct Options {
    given: BTreeMap<String, Meta>,
    pub description: String,
}

impl Options {
    /// Reads the attributes called `attribute`, which may hold only the `allowed` options.
    pub fn of(attributes: &[Attribute], attribute: &str, allowed: &[&str]) -> Result<Self> {
        let lines = attributes.iter().filter(|a| a.path().is_ident("doc"));
        let lines =
            lines.filter_map(|a| Some(as_text(&a.meta.require_name_value().ok()?.value)?.value()));
        let description = lines.map(|line| line.trim().to_owned()).collect::<Vec<_>>().join("\n");
        let mut options = Self { description, ..Self::default() };
        for found in attributes.iter().filter(|a| a.path().is_ident(attribute)) {
            if !matches!(found.meta, Meta::Path(_)) {
                options.read(found.meta.require_list()?.tokens.clone(), allowed)?;
            }
        }
        Ok(options)
    }

    pub fn read(&mut self, tokens: TokenStream, allowed: &[&str]) -> Result<()> {
        for meta in Punctuated::<Meta, Token![,]>::parse_terminated.parse2(tokens)? {
            let key = meta.path().require_ident()?.to_string();
            if !allowed.contains(&&*key) {
                let message =
                    format!("`{key}` is not an option here; use one of: {}", allowed.join(", "));
                return Err(Error::new_spanned(meta.path(), message));
            }
            if let Some(earlier) = self.given.insert(key.clone(), meta) {
                return Err(Error::new_spanned(earlier, format!("`{key}` is given twice")));
            }
        }
        Ok(())
    }

    pub fn flag(&self, key: &str) -> Result<bool> {
        Ok(self.given.get(key).map(Meta::require_path_only).transpose()?.is_some())
    }

    pub fn value(&self, key: &str) -> Result<Option<&Expr>> {
        self.given.get(key).map(|meta| Ok(&meta.require_name_value()?.value)).transpose()
    }

    /// The value as an expression of type `Option`.
    pub fn optional(&self, key: &str) -> Result<TokenStream> {
        Ok(self.value(key)?.map_or_else(|| quote!(None), |value| quote!(Some(#value))))
    }

    pub fn text(&self, key: &str) -> Result<Option<&LitStr>> {
        let text = |value| {
            as_text(value)
                .ok_or_else(|| Error::new_spanned(value, format!("write `{key}` in quotes")))
        };
        self.value(key)?.map(text).transpose()
    }

    pub fn text_or(&self, key: &str, default: &str) -> Result<String> {
        Ok(self.text(key)?.map_or_else(|| default.into(), LitStr::value))
    }

    pub fn paths(&self, key: &str) -> Result<Vec<Path>> {
        let Some(meta) = self.given.get(key) else { return Ok(Vec::new()) };
        Ok(meta
            .require_list()?
            .parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?
            .into_iter()
            .collect())
    }

    /// The SMP name: the `name` option, or else the Rust name.
    pub fn name(&self, ident: &Ident) -> Result<String> {
        self.text_or("name", &ident.unraw().to_string())
    }

    pub fn uuid(&self, item: Span) -> Result<TokenStream> {
        let missing = || {
            Error::new(
                item,
                "this needs an identity that never changes: add `uuid = \"…\"` with a new random UUID",
            )
        };
        let value = self.value("uuid")?.ok_or_else(missing)?;
        let Some(text) = as_text(value) else { return Ok(quote!(#value)) };
        let uuid = text
            .value()
            .parse::<wasmp_types::Uuid>()
            .map_err(|e| Error::new_spanned(text, format!("this is not a UUID: {e}")))?;
        let uuid = uuid.as_u128();
        Ok(quote!(::wasmp_sdk::Uuid::from_u128(#uuid)))
    }

    pub fn view(&self) -> Result<TokenStream> {
        let variant = match &*self.text_or("view", "all")? {
            "none" => "None",
            "debug" => "Debug",
            "expert" => "Expert",
            "all" => "All",
            _ => {
                return Err(Error::new_spanned(
                    self.text("view")?,
                    "a view is \"none\", \"debug\", \"expert\" or \"all\"",
                ));
            }
        };
        let variant = format_ident!("{variant}");
        Ok(quote!(::wasmp_sdk::View::#variant))
    }

    /// The `Info` of a member.
    pub fn info(&self, name: &str) -> Result<TokenStream> {
        let (description, view) = (&self.description, self.view()?);
        Ok(
            quote!(::wasmp_sdk::__private::Info { name: #name, description: #description, view: #view }),
        )
    }

    /// The SDK's `Options` of a member or a part, but for the view.
    pub fn for_sdk(&self) -> Result<TokenStream> {
        let calls = [
            self.text("unit")?.map(|unit| quote!(.unit(#unit))),
            self.flag("transient")?.then(|| quote!(.transient())),
            self.flag("scheduled")?.then(|| quote!(.scheduled())),
            self.value("lower")?.map(|count| quote!(.lower(#count))),
            self.value("upper")?.map(|count| quote!(.upper(#count))),
        ];
        Ok(quote!(::wasmp_sdk::Options::default() #(#calls)*))
    }
}

pub fn as_text(expression: &Expr) -> Option<&LitStr> {
    match expression {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        // What `macro_rules!` passes on.
        Expr::Group(group) => as_text(&group.expr),
        _ => None,
    }
}

/// SMP types are named by one UUID, which a generic type could not have.
pub fn refuse_generics(generics: &syn::Generics) -> Result<()> {
    if generics.params.is_empty() {
        Ok(())
    } else {
        Err(Error::new_spanned(generics, "SMP has no generic types; remove these parameters"))
    }
}
