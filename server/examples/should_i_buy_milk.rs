//! A decision table's fixture.

use slimwire_server::Fixtures;

#[derive(Default)]
struct Milk {
    cash: i64,
    card: bool,
    pints: i64,
}

fn main() -> std::process::ExitCode {
    let mut fixtures = Fixtures::new();
    fixtures
        .class::<Milk>("ShouldIBuyMilk")
        .constructor(Milk::default)
        .method("set_cash_in_wallet", |milk: &mut Milk, cash: i64| milk.cash = cash)
        .method("set_credit_card", |milk: &mut Milk, card: bool| milk.card = card)
        .method("set_pints_of_milk_remaining", |milk: &mut Milk, pints: i64| milk.pints = pints)
        .method("go_to_store", |milk: &Milk| milk.pints == 0 && (milk.cash > 2 || milk.card));
    slimwire_server::run(fixtures)
}
