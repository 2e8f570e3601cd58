/** The fixture of the benchmark's servers. */
public class Milk {
  private long total;

  public void setCashInWallet(long cash) { total = cash; }
  public void setCreditCard(long card) { total += card; }
  public void setPintsOfMilkRemaining(long pints) { total -= pints; }
  public boolean goToStore(long least) { return total > least; }
}
