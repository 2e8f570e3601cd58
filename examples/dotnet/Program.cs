public class ShouldIBuyMilk
{
    public int CashInWallet { get; set; }

    public bool GoToStore() => CashInWallet > 2;

    static int Main(string[] args) => Slimwire.SlimServer.Run(args);
}
