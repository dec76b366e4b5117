//! The options of one member of a model's struct.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{
    Error, Expr, ExprLit, Field, GenericArgument, Lit, PathArguments, PathSegment, Result, Type,
};

use crate::attributes::{Options, as_text};

const FIELD: &[&str] = &["name", "view", "unit", "default", "transient", "scheduled", "skip"];
const ANY: &[&str] = &[
    "name",
    "view",
    "unit",
    "default",
    "transient",
    "scheduled",
    "lower",
    "upper",
    "skip",
    "base",
];

/// Common types that are no members.
const PLAIN: &str = "bool i8 u8 i16 u16 i32 u32 i64 u64 usize f32 f64 String Vec Option Cell RefCell \
    Duration DateTime";

/// Reads a member's options, of which it takes only those that mean something for its type.
pub fn options(field: &Field) -> Result<Options> {
    let kind = last_segment(&field.ty).map(|segment| segment.ident.to_string());
    let allowed = match kind.as_deref() {
        Some("Field" | "Input" | "Output" | "InputOutput") => FIELD,
        Some("Failure") => &["name", "view", "default", "skip"],
        Some("EventSource") => &["name", "view", "skip"],
        Some("Container" | "Reference") => &["name", "view", "lower", "upper", "skip"],
        _ => ANY,
    };
    let options = Options::of(&field.attrs, "smp", allowed)?;
    for alone in ["skip", "base"] {
        if options.flag(alone)? {
            return Options::of(&field.attrs, "smp", &[alone]).map_err(|error| {
                Error::new(
                    error.span(),
                    format!("`{alone}` takes no other option; remove this one"),
                )
            });
        }
    }
    // The compiler would refuse these too, but five times over.
    if kind.is_some_and(|kind| PLAIN.split(' ').any(|plain| plain == kind)) {
        let message = "wrap this in `Field`, `Input` or `Output`; or mark it `#[smp(skip)]` to keep it private";
        return Err(Error::new_spanned(&field.ty, message));
    }
    if let (Some(lower), Some(upper)) = (options.value("lower")?, options.value("upper")?)
        && number(upper).is_some_and(|upper| number(lower) > Some(upper))
    {
        return Err(Error::new_spanned(lower, "`lower` is above `upper`; swap them"));
    }
    Ok(options)
}

/// The default of a member or a part, as an expression of type `Option`. Text is parsed.
pub fn default(options: &Options, ty: &Type) -> Result<TokenStream> {
    let Some(text) = options.value("default")?.and_then(as_text) else {
        return options.optional("default");
    };
    let value = last_segment(ty).map(|outer| inner_segment(outer).unwrap_or(outer));
    let parsed = match value.map(|segment| segment.ident.to_string()).as_deref() {
        Some("Duration") => text.value().parse::<wasmp_types::Duration>().map(drop),
        Some("DateTime") => text.value().parse::<wasmp_types::DateTime>().map(drop),
        _ => Ok(()),
    };
    parsed.map_err(|error| Error::new_spanned(text, error))?;
    let value = quote_spanned!(text.span()=> #text.parse().expect("the default is valid"));
    Ok(quote!(Some(#value)))
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    if let Type::Path(path) = ty { path.path.segments.last() } else { None }
}

fn inner_segment(outer: &PathSegment) -> Option<&PathSegment> {
    let PathArguments::AngleBracketed(generics) = &outer.arguments else { return None };
    if let GenericArgument::Type(ty) = generics.args.first()? { last_segment(ty) } else { None }
}

fn number(expression: &Expr) -> Option<u32> {
    let Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) = expression else { return None };
    number.base10_parse().ok()
}
