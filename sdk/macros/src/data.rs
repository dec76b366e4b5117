//! `#[derive(Data)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DataEnum, DeriveInput, Error, Fields, FieldsNamed, Result, Type};

use crate::attributes::{Options, refuse_generics};
use crate::member;
use crate::names::Names;

/// The definition of a type, and the items of its `impl Data` other than `register`.
type Shape = (TokenStream, TokenStream);

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let ident = &input.ident;
    refuse_generics(&input.generics)?;
    let read =
        |more: &[&str]| Options::of(&input.attrs, "smp", &[&["uuid", "name"], more].concat());
    let options;
    let (kind, items) = match &input.data {
        Data::Enum(data) if !data.variants.is_empty() => {
            options = read(&[])?;
            enumeration(data)?
        }
        Data::Struct(syn::DataStruct { fields: Fields::Named(fields), .. }) => {
            options = read(&["class", "exception"])?;
            structure(fields, options.flag("class")? || options.flag("exception")?)?
        }
        Data::Struct(syn::DataStruct { fields: Fields::Unnamed(fields), .. })
            if fields.unnamed.len() == 1 =>
        {
            let inner = &fields.unnamed[0].ty;
            let wrapped = Wrapped::of(inner)?;
            options = read(wrapped.options())?;
            (wrapped.kind(inner, &options)?, newtype(inner))
        }
        _ => {
            return Err(Error::new_spanned(
                ident,
                "a value type is an enum with variants, a struct with named fields, or a struct around one value",
            ));
        }
    };
    let (uuid, name, description) =
        (options.uuid(ident.span())?, options.name(ident)?, &options.description);
    let throwable = options.flag("exception")?.then(|| throwable(input, &name, description));
    Ok(quote! {
        #throwable

        #[allow(unused_imports, unused_mut, unused_variables, unused_assignments)]
        const _: () = {
            use ::wasmp_sdk::{Data as __Data, Simple as __Simple, definitions as __smp};

            impl ::wasmp_sdk::__private::Listed for #ident {
                fn register(_: &str) -> ::wasmp_sdk::Result {
                    <Self as __Data>::register().map(drop)
                }
            }

            impl __Data for #ident {
                fn register() -> ::wasmp_sdk::Result<::wasmp_sdk::Uuid> {
                    ::wasmp_sdk::type_registry::ensure(#uuid, #name, #description, #kind)
                }

                #items
            }
        };
    })
}

fn throwable(input: &DeriveInput, name: &str, description: &str) -> TokenStream {
    let (ident, name) = (&input.ident, name.rsplit(':').next());
    quote! {
        impl ::wasmp_sdk::Throwable for #ident {
            const NAME: &str = #name;
            const DESCRIPTION: &str = #description;
        }

        impl From<#ident> for ::wasmp_sdk::Exception {
            fn from(value: #ident) -> Self {
                <#ident as ::wasmp_sdk::Throwable>::with(format_args!("{value:?}"))
            }
        }
    }
}

fn enumeration(data: &DataEnum) -> Result<Shape> {
    let (mut variants, mut literals, mut names) = (Vec::new(), Vec::new(), Names::default());
    for variant in &data.variants {
        if !variant.fields.is_empty() {
            return Err(Error::new_spanned(
                &variant.fields,
                "the literals of an SMP enumeration carry no data",
            ));
        }
        let (options, ident) = (Options::of(&variant.attrs, "smp", &["name"])?, &variant.ident);
        let (name, description) = (options.name(ident)?, &options.description);
        names.take(&name, ident)?;
        literals.push(quote!(__smp::Literal { name: #name.into(), description: #description.into(), value: Self::#ident as i32 }));
        variants.push(ident);
    }
    let first = variants[0];
    let items = quote! {
        const LEAVES: u32 = 1;

        fn zero() -> Self {
            Self::#first
        }

        fn leaf(&self, _: u32) -> __Simple {
            __Simple::Int32(match self { #(Self::#variants => Self::#variants as i32,)* })
        }

        fn set_leaf(&mut self, _: u32, value: __Simple) {
            match value {
                #(__Simple::Int32(n) if n == Self::#variants as i32 => *self = Self::#variants,)*
                _ => {}
            }
        }
    };
    Ok((quote!(__smp::TypeKind::Enumeration(vec![#(#literals),*])), items))
}

fn structure(fields: &FieldsNamed, is_class: bool) -> Result<Shape> {
    let (mut base, mut parts, mut defaults) = (quote!(None), Vec::new(), Vec::new());
    let mut names = Names::default();
    let idents: Vec<_> = fields.named.iter().filter_map(|field| field.ident.as_ref()).collect();
    let types: Vec<_> = fields.named.iter().map(|field| &field.ty).collect();
    for (index, field) in fields.named.iter().enumerate() {
        let options = Options::of(
            &field.attrs,
            "smp",
            &["name", "view", "unit", "default", "transient", "input", "output", "base"],
        )?;
        let ty = &field.ty;
        defaults.push(member::default(&options, ty)?);
        if options.flag("base")? {
            if index > 0 || !is_class {
                return Err(Error::new_spanned(
                    field,
                    "`base` goes on the first field of a struct that is marked `class` or `exception`",
                ));
            }
            base = quote!(Some(<#ty as __Data>::register()?.into()));
            continue;
        }
        let (name, description, view) =
            (options.name(idents[index])?, &options.description, options.view()?);
        names.take(&name, idents[index])?;
        let (attributes, input, output) =
            (options.for_sdk()?, options.flag("input")?, options.flag("output")?);
        parts.push(quote!(__smp::Part {
            name: #name.into(),
            description: #description.into(),
            view: #view,
            spec: __smp::FieldSpec { input: #input, output: #output, ..#attributes.spec::<#ty>()? },
        }));
    }
    let kind = if is_class {
        quote!(__smp::TypeKind::Class(__smp::ClassType { base: #base, parts: vec![#(#parts),*] }))
    } else {
        quote!(__smp::TypeKind::Structure(vec![#(#parts),*]))
    };
    let items = quote! {
        const LEAVES: u32 = 0 #(+ <#types as __Data>::LEAVES)*;

        fn zero() -> Self {
            Self { #(#idents: Option::<#types>::unwrap_or_else(#defaults, __Data::zero),)* }
        }

        fn leaf(&self, mut index: u32) -> __Simple {
            #(
                if index < <#types as __Data>::LEAVES {
                    return __Data::leaf(&self.#idents, index);
                }
                index -= <#types as __Data>::LEAVES;
            )*
            __Simple::None
        }

        fn set_leaf(&mut self, mut index: u32, value: __Simple) {
            #(
                if index < <#types as __Data>::LEAVES {
                    return __Data::set_leaf(&mut self.#idents, index, value);
                }
                index -= <#types as __Data>::LEAVES;
            )*
        }
    };
    Ok((kind, items))
}

fn newtype(inner: &Type) -> TokenStream {
    quote! {
        const LEAVES: u32 = <#inner as __Data>::LEAVES;

        fn zero() -> Self {
            Self(__Data::zero())
        }

        #[inline]
        fn leaf(&self, index: u32) -> __Simple {
            __Data::leaf(&self.0, index)
        }

        #[inline]
        fn set_leaf(&mut self, index: u32, value: __Simple) {
            __Data::set_leaf(&mut self.0, index, value);
        }
    }
}

/// What a struct around one value holds.
enum Wrapped<'a> {
    Integer,
    Float,
    String,
    Array(&'a syn::TypeArray),
}

impl<'a> Wrapped<'a> {
    fn of(inner: &'a Type) -> Result<Self> {
        Ok(match (inner, &*quote!(#inner).to_string()) {
            (Type::Array(array), _) => Self::Array(array),
            (_, "i8" | "u8" | "i16" | "u16" | "i32" | "u32" | "i64" | "u64") => Self::Integer,
            (_, "f32" | "f64") => Self::Float,
            (_, "String") => Self::String,
            _ => {
                return Err(Error::new_spanned(
                    inner,
                    "write an integer type, f32, f64, String or an array here",
                ));
            }
        })
    }

    fn options(&self) -> &'static [&'static str] {
        match self {
            Self::Integer => &["unit", "min", "max"],
            Self::Float => &["unit", "min", "max", "above", "below"],
            Self::String => &["length"],
            Self::Array(_) => &[],
        }
    }

    fn kind(&self, inner: &Type, options: &Options) -> Result<TokenStream> {
        let (primitive, unit) =
            (quote!(<#inner as __Data>::register()?.into()), options.text_or("unit", "")?);
        let bound = |included: &str, excluded: &str| match (
            options.value(included)?,
            options.value(excluded)?,
        ) {
            (Some(_), Some(other)) => Err(Error::new_spanned(
                other,
                format!("give `{included}` or `{excluded}`, not both"),
            )),
            (None, None) => Ok((quote!(None), true)),
            (Some(bound), None) => Ok((quote!(Some(f64::from(#bound))), true)),
            (None, Some(bound)) => Ok((quote!(Some(f64::from(#bound))), false)),
        };
        Ok(match self {
            Self::Integer => {
                let (minimum, maximum) = (options.optional("min")?, options.optional("max")?);
                quote!(__smp::TypeKind::Integer(__smp::IntegerType { primitive: #primitive, minimum: #minimum, maximum: #maximum, unit: #unit.into() }))
            }
            Self::Float => {
                let ((minimum, min_inclusive), (maximum, max_inclusive)) =
                    (bound("min", "above")?, bound("max", "below")?);
                quote!(__smp::TypeKind::Float(__smp::FloatType {
                    primitive: #primitive,
                    minimum: #minimum,
                    maximum: #maximum,
                    min_inclusive: #min_inclusive,
                    max_inclusive: #max_inclusive,
                    unit: #unit.into(),
                }))
            }
            Self::String => {
                let missing = || {
                    Error::new_spanned(
                        inner,
                        "a string type needs `#[smp(length = N)]`, its most bytes",
                    )
                };
                let length = options.value("length")?.ok_or_else(missing)?;
                quote!(__smp::TypeKind::String(#length))
            }
            Self::Array(syn::TypeArray { elem, len, .. }) => {
                quote!(__smp::TypeKind::Array(__smp::ArrayType { item: <#elem as __Data>::register()?.into(), count: (#len) as u32 }))
            }
        })
    }
}
