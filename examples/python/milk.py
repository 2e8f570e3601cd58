class ShouldIBuyMilk:
    cash_in_wallet: int = 0

    def go_to_store(self) -> bool:
        return self.cash_in_wallet > 2
