//! The macros of `slimwire-server`. Use them from there.

mod call;
mod derive;
mod fixture;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Offers the public functions of an `impl` block to FitNesse.
///
/// One that takes `&self` or `&mut self` is a method, one that gives `Self` or a `Result` of it is
/// a constructor, and any other is static. Each may be `async`. A type with `Default` can be made
/// with no arguments. `#[fixture(skip)]` leaves a function out.
///
/// The class has the type's name, alone and after its module's path: `Milk` and `Shop.Milk`.
/// `#[fixture("shop.ShouldIBuyMilk")]` gives it that name instead.
/// `#[fixture(system_under_test = till)]` names the field that gets the calls which it lacks.
#[proc_macro_attribute]
pub fn fixture(settings: TokenStream, item: TokenStream) -> TokenStream {
    let settings = parse_macro_input!(settings as fixture::Settings);
    fixture::expand(&settings, parse_macro_input!(item)).into()
}

/// Lets an enum without fields be a parameter. Letter case, spaces and underscores do not count.
#[proc_macro_derive(FromInput)]
pub fn derive_from_input(item: TokenStream) -> TokenStream {
    let derived = derive::from_input(&parse_macro_input!(item));
    derived.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Lets an enum without fields be a result, or a struct be a hash or a row of a query.
#[proc_macro_derive(ToOutput)]
pub fn derive_to_output(item: TokenStream) -> TokenStream {
    let derived = derive::to_output(&parse_macro_input!(item));
    derived.unwrap_or_else(syn::Error::into_compile_error).into()
}
