use slimwire_server::{Fixtures, fixture};

#[derive(Default)]
struct ShouldIBuyMilk {
    cash: i64,
}

#[fixture]
impl ShouldIBuyMilk {
    pub fn set_cash_in_wallet(&mut self, cash: i64) {
        self.cash = cash;
    }

    pub fn go_to_store(&self) -> bool {
        self.cash > 2
    }
}

fn main() -> std::process::ExitCode {
    slimwire_server::run(Fixtures::new().with::<ShouldIBuyMilk>())
}
