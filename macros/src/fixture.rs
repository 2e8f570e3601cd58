//! Expands `#[fixture]`: keeps the `impl` block, and adds code that registers its public functions.

use crate::call::{Call, last_name, local};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Error, GenericArgument, Ident, ImplItem, ImplItemFn, ItemImpl, LitStr, Member};
use syn::{PathArguments, Result, ReturnType, Signature, Token, Type, Visibility};

#[derive(Default)]
pub(crate) struct Settings {
    name: Option<LitStr>,
    system_under_test: Option<Member>,
}

impl Parse for Settings {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut settings = Self::default();
        while !input.is_empty() {
            if input.peek(LitStr) {
                settings.name = Some(input.parse()?);
            } else if input.fork().parse::<Ident>().is_ok_and(|key| key == "system_under_test") {
                input.parse::<Ident>()?;
                input.parse::<Token![=]>()?;
                settings.system_under_test = Some(input.parse()?);
            } else {
                return Err(input.error("expected a \"name\", or `system_under_test = field`"));
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(settings)
    }
}

/// The block is kept even if it has an error, so that code which uses it gets no further errors.
pub(crate) fn expand(settings: &Settings, mut block: ItemImpl) -> TokenStream {
    let mut members = Vec::new();
    for item in &mut block.items {
        if let ImplItem::Fn(function) = item
            && !take_skip(function)
            && !matches!(function.vis, Visibility::Inherited)
        {
            members.push(function.clone());
        }
    }
    // Of two constructors that fit the cells equally, the later counts.
    members.sort_by_key(|function| function.sig.ident == "new");
    let implementation = implement(settings, &block, &members);
    let implementation = implementation.unwrap_or_else(Error::into_compile_error);
    quote!(#block #implementation)
}

fn take_skip(function: &mut ImplItemFn) -> bool {
    let before = function.attrs.len();
    function.attrs.retain(|attribute| {
        let is_skip = attribute.parse_args::<Ident>().is_ok_and(|word| word == "skip");
        !(attribute.path().is_ident("fixture") && is_skip)
    });
    function.attrs.len() < before
}

fn implement(settings: &Settings, block: &ItemImpl, members: &[ImplItemFn]) -> Result<TokenStream> {
    let own = &*block.self_ty;
    if let Some((_, path, _)) = &block.trait_ {
        return Err(Error::new_spanned(path, "put `#[fixture]` on the type's own `impl` block"));
    }
    if !block.generics.params.is_empty() {
        let reason = "a page cannot choose a type: write `impl` for one, such as `Stack<i32>`";
        return Err(Error::new_spanned(&block.generics, reason));
    }
    let own_name =
        last_name(own).ok_or_else(|| Error::new_spanned(own, "expected a named type"))?;
    let names = match &settings.name {
        Some(name) => quote!(Names::Given(#name)),
        None => {
            let name = own_name.unraw().to_string();
            quote!(Names::Own { module: ::core::module_path!(), name: #name })
        }
    };
    let class = local("class");
    let members = members.iter().map(|function| {
        let conditions = function.attrs.iter().filter(|known| known.path().is_ident("cfg"));
        let added = add(&function.sig, own_name).unwrap_or_else(Error::into_compile_error);
        quote!(#(#conditions)* { #added })
    });
    let field = settings.system_under_test.iter();
    Ok(quote! {
        impl ::slimwire_server::Fixture for #own {
            fn add_to(fixtures: &mut ::slimwire_server::Fixtures) {
                use ::slimwire_server::__private::*;
                let probe = Probe::<Self>::NEW;
                fixtures.add_named(#names, (&probe).wrapper(), |mut #class| {
                    (&probe).add_default(&mut #class);
                    (&probe).add_display(&mut #class);
                    #(#members)*
                    #(#class.system_under_test_field(|owner| &mut owner.#field);)*
                });
            }
        }
    })
}

fn add(signature: &Signature, own_name: &Ident) -> Result<TokenStream> {
    let Call { parameters, conversions, expression } = Call::of(signature)?;
    let [class, this, lender, call] = ["class", "this", "lender", "call"].map(local);
    let name = signature.ident.unraw().to_string();
    let (span, given) = match &signature.output {
        ReturnType::Type(_, given) => (given.span(), Some(&**given)),
        ReturnType::Default => (signature.ident.span(), None),
    };
    // The compiler points at this name, so it has the span of the type that it holds.
    let result = Ident::new("fixture_result", span);
    let run = quote!(#conversions let #result = #expression;);
    let deliver = quote_spanned!(span=> deliver(#result, #call));
    let is_description = name == "to_string" && signature.inputs.len() == 1;
    Ok(if signature.receiver().is_some() && is_description && given.is_some_and(is_text) {
        quote! {
            #class.add_description(|#this| #expression.to_string());
            #class.add_method(#name, #parameters, |#this, #lender, #call| { #run #deliver });
        }
    } else if signature.receiver().is_some() {
        quote!(#class.add_method(#name, #parameters, |#this, #lender, #call| { #run #deliver });)
    } else if given.is_some_and(|given| makes(given, own_name)) {
        let built = match given.and_then(last_name) {
            Some(name) if name == "Result" => quote_spanned!(span=> built(#result)),
            _ => quote!(::core::result::Result::Ok(#result)),
        };
        quote!(#class.add_constructor(#name, #parameters, |#lender| { #run #built });)
    } else {
        quote!(#class.add_function(#name, #parameters, |#lender, #call| { #run #deliver });)
    })
}

fn is_text(given: &Type) -> bool {
    match given {
        Type::Reference(lent) => is_text(&lent.elem),
        _ => last_name(given).is_some_and(|name| name == "String" || name == "str"),
    }
}

/// Whether a function with this return type is a constructor.
fn makes(given: &Type, own_name: &Ident) -> bool {
    let Type::Path(path) = given else {
        return false;
    };
    let Some(last) = path.path.segments.last() else {
        return false;
    };
    match &last.arguments {
        PathArguments::AngleBracketed(inner) if last.ident == "Result" => {
            matches!(inner.args.first(), Some(GenericArgument::Type(made)) if makes(made, own_name))
        }
        _ => last.ident == "Self" || last.ident == *own_name,
    }
}
