// `demo.Lab` and `demo.Stock`, with which `slimwire check` tests traces, kept values, hashes and static calls.
using System.Collections;
using Slimwire;
using Hash = System.Collections.Generic.Dictionary<string, object>;

namespace demo;

public class Basket : IEnumerable
{
    private readonly List<string> fruit = ["fig"];

    public int Count => fruit.Count;

    public IEnumerator GetEnumerator() => fruit.GetEnumerator();
}

public class Lab
{
    public string Trouble { get; set; } = "";
    public int Kilos { get; set; }

    public static Lab Create() => new();

    public static int Twice(int number) => 2 * number;

    public string Echo(string text) => text;

    public void Fail(string message) => throw new InvalidOperationException(message);

    public void SkipBecause(string reason) => throw new IgnoreScriptTestException(reason);

    public void SkipAll() => throw new IgnoreAllTestsException();

    public DateTime When() => new(2024, 2, 28, 15, 30, 0);

    public int HourOf(DateTime moment) => moment.Hour;

    public Basket Basket() => new();

    public Basket[] Baskets() => [new Basket()];

    public int CountOf(Basket basket) => basket.Count;

    public int CountOfFirst(List<Basket> baskets) => baskets[0].Count;

    public Hash Flat() => new() { ["lid"] = "red" };

    public Hash Nested() => new() { ["box"] = Flat() };

    public Hash Bold() => new() { ["tag"] = "<b>hot</b>" };

    public Hash Dated() => new() { ["due"] = When() };

    public object Same(Dictionary<string, string> hash) => hash;

    public string? Lid(Dictionary<string, string> hash) =>
        hash.TryGetValue("lid", out var lid) ? lid : null;

    public string? Recall(string name) => SlimSymbols.TryGet(name, out string? text) ? text : null;

    public void Remember(string name, string text) => SlimSymbols.Set(name, text);

    public void Linger() => new Thread(() => Thread.Sleep(60000)) { IsBackground = false }.Start();

    public void Quit() => Environment.Exit(3);

    public void Execute()
    {
        if (Trouble != "")
        {
            Fail(Trouble);
        }
    }
}

public class Stock
{
    public object[] Query() => [new { dish = "tea" }, new Hash { ["dish"] = "a < b" }];

    public Hash Label() => new() { ["dish"] = "tea" };
}
