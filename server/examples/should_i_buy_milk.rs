//! A decision table's fixture.

use slimwire_server::{Fixtures, fixture};

#[derive(Default)]
struct ShouldIBuyMilk {
    cash: i64,
    card: bool,
    pints: i64,
}

#[fixture]
impl ShouldIBuyMilk {
    pub fn set_cash_in_wallet(&mut self, cash: i64) {
        self.cash = cash;
    }

    pub fn set_credit_card(&mut self, card: bool) {
        self.card = card;
    }

    pub fn set_pints_of_milk_remaining(&mut self, pints: i64) {
        self.pints = pints;
    }

    pub fn go_to_store(&self) -> bool {
        self.pints == 0 && (self.cash > 2 || self.card)
    }
}

fn main() -> std::process::ExitCode {
    slimwire_server::run(Fixtures::new().with::<ShouldIBuyMilk>())
}
