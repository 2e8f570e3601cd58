//! Generates the code that calls one fixture function. Each conversion gets the span of its
//! parameter's type, so that the compiler points there if the type cannot be converted.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Error, FnArg, GenericParam, Ident, Lifetime, Result, Signature, Type};

pub(crate) struct Call {
    /// The kind of each parameter, as an expression.
    pub(crate) parameters: TokenStream,
    /// Statements that convert the arguments, which come from `lender`.
    pub(crate) conversions: TokenStream,
    /// The call itself. A method's receiver is `this`.
    pub(crate) expression: TokenStream,
}

struct EraseLifetimes;

impl VisitMut for EraseLifetimes {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        lifetime.ident = Ident::new("_", lifetime.span());
    }
}

pub(crate) fn last_name(kind: &Type) -> Option<&Ident> {
    match kind {
        Type::Path(path) => path.path.segments.last().map(|segment| &segment.ident),
        Type::Group(group) => last_name(&group.elem),
        _ => None,
    }
}

pub(crate) fn refusal(place: impl ToTokens, reason: &str) -> Error {
    Error::new_spanned(place, format!("{reason}, or leave it out with `#[fixture(skip)]`"))
}

fn check(signature: &Signature) -> Result<()> {
    let mut parameters = signature.generics.params.iter();
    if let Some(generic) = parameters.find(|known| !matches!(known, GenericParam::Lifetime(_))) {
        return Err(refusal(generic, "a page cannot choose a type: write one in its place"));
    }
    if let Some(word) = signature.unsafety {
        return Err(refusal(word, "a page cannot call an unsafe function: wrap it"));
    }
    match signature.receiver() {
        Some(receiver) if !matches!(*receiver.ty, Type::Reference(_)) => {
            Err(refusal(receiver, "a fixture outlives its calls: take `&self` or `&mut self`"))
        }
        _ => Ok(()),
    }
}

/// The type that is converted to, and the `&` with which it is passed, if it has one.
fn holder(kind: &Type) -> Result<(TokenStream, TokenStream)> {
    let mut kind = kind.clone();
    EraseLifetimes.visit_type_mut(&mut kind);
    Ok(match &kind {
        Type::ImplTrait(_) => {
            return Err(refusal(kind, "a page cannot choose a type: write one in its place"));
        }
        Type::Reference(lent) if lent.mutability.is_some() => {
            return Err(refusal(kind, "a cell cannot be changed: take a value or an `Object<T>`"));
        }
        Type::Reference(lent) => match &*lent.elem {
            text if last_name(text).is_some_and(|name| name == "str") => (quote!(#kind), quote!()),
            Type::Slice(slice) => {
                let item = &slice.elem;
                (quote_spanned!(kind.span()=> ::std::vec::Vec<#item>), quote!(&))
            }
            owned => (quote!(#owned), quote!(&)),
        },
        _ => (quote!(#kind), quote!()),
    })
}

/// A name of the generated code's own.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

impl Call {
    pub(crate) fn of(signature: &Signature) -> Result<Self> {
        check(signature)?;
        let lender = local("lender");
        let mut kinds = Vec::new();
        let mut conversions = TokenStream::new();
        let mut arguments = Vec::new();
        for (index, input) in signature.inputs.iter().enumerate() {
            let FnArg::Typed(parameter) = input else {
                arguments.push(local("this").into_token_stream());
                continue;
            };
            let (kind, borrow) = holder(&parameter.ty)?;
            let name = format_ident!("argument_{index}", span = Span::mixed_site());
            conversions.extend(quote_spanned! {parameter.ty.span()=>
                let #name = #lender.next::<#kind>()?;
            });
            arguments.push(quote!(#borrow #name));
            kinds.push(quote_spanned!(parameter.ty.span()=> kind_of::<#kind>()));
        }
        let function = &signature.ident;
        let mut expression = quote!(Self::#function(#(#arguments),*));
        if signature.asyncness.is_some() {
            expression = quote!(::slimwire_server::block_on(#expression));
        }
        let parameters = quote!(const { &[#(#kinds),*] });
        Ok(Self { parameters, conversions, expression })
    }
}
