import { convert } from "slimwire";
import { serve } from "slimwire/server";

class ShouldIBuyMilk {
  cash = 0;

  setCashInWallet(cash) {
    this.cash = convert.parseInteger(cash);
  }

  goToStore() {
    return this.cash > 2;
  }
}

await serve({ ShouldIBuyMilk });
