//! `FromInput` and `ToOutput` for users' own types.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DataEnum, DataStruct, DeriveInput, Error, Fields, Ident, Result};

fn plain_variants<'a>(choice: &'a DataEnum, derived: &str) -> Result<Vec<&'a Ident>> {
    if let Some(variant) = choice.variants.iter().find(|variant| !variant.fields.is_empty()) {
        let reason = format!("a cell cannot hold these fields; implement `{derived}` by hand");
        return Err(Error::new_spanned(&variant.fields, reason));
    }
    Ok(choice.variants.iter().map(|variant| &variant.ident).collect())
}

fn names_of(variants: &[&Ident]) -> Vec<String> {
    variants.iter().map(|variant| variant.unraw().to_string()).collect()
}

pub(crate) fn from_input(item: &DeriveInput) -> Result<TokenStream> {
    let name = &item.ident;
    let Data::Enum(choice) = &item.data else {
        let reason = "only an enum derives `FromInput`; implement it by hand, or take `Parsed<T>`";
        return Err(Error::new_spanned(name, reason));
    };
    let variants = plain_variants(choice, "FromInput")?;
    let names = names_of(&variants).join(", ");
    let indexes = 0..variants.len();
    Ok(quote! {
        impl ::slimwire_server::FromInput for #name {
            const KIND: ::slimwire_server::__private::Kind =
                ::slimwire_server::__private::Kind::LooseEnum;

            fn from_input(
                input: ::slimwire_server::Input<'_>,
            ) -> ::core::result::Result<Self, ::slimwire_server::Failure> {
                match ::slimwire_server::__private::choose(&input, #names)? {
                    #(#indexes => ::core::result::Result::Ok(Self::#variants),)*
                    _ => ::core::unreachable!(),
                }
            }
        }
    })
}

pub(crate) fn to_output(item: &DeriveInput) -> Result<TokenStream> {
    let name = &item.ident;
    let body = match &item.data {
        Data::Enum(choice) => {
            let variants = plain_variants(choice, "ToOutput")?;
            let names = names_of(&variants);
            quote!(::slimwire_server::Output::text(match *self { #(Self::#variants => #names),* }))
        }
        Data::Struct(DataStruct { fields: Fields::Named(fields), .. }) => {
            let cells = fields.named.iter().map(|field| {
                let member = &field.ident;
                let column = member.as_ref().map(|member| member.unraw().to_string());
                let kind = &field.ty;
                quote_spanned! {kind.span()=>
                    (#column, <#kind as ::slimwire_server::ToOutput>::to_output(&self.#member))
                }
            });
            quote!(::slimwire_server::Output::hash::<&str>([#(#cells),*]))
        }
        _ => {
            let reason = "a row's columns need names; name the fields, or implement `ToOutput`";
            return Err(Error::new_spanned(name, reason));
        }
    };
    let (parameters, arguments, bounds) = item.generics.split_for_impl();
    Ok(quote! {
        impl #parameters ::slimwire_server::ToOutput for #name #arguments #bounds {
            fn to_output(&self) -> ::slimwire_server::Output {
                #body
            }
        }
    })
}
