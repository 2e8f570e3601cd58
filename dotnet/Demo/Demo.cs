// The demo fixtures, which `slimwire check` runs its reference cases against.

internal static class Program
{
    private static int Main(string[] args) => Slimwire.SlimServer.Run(args);
}

namespace demo
{
    // A member cannot have its class's name, so `echo` is spelled as FitNesse sends it.
    public class Echo(string? text = null)
    {
        public string? Text { get; set; } = text;

        public string echo(string text) => text;

        public int Add(int a, int b) => a + b;

        public double Half(double number) => number / 2;

        public bool Negate(bool flag) => !flag;

        public DateTime NextDay(DateTime date) => date.AddDays(1);

        public int Size(List<object> list) => list.Count;

        public IEnumerable<object> Reverse(IEnumerable<object> list) => list.Reverse();

        public string? Lookup(Dictionary<string, string> hash, string key) =>
            hash.TryGetValue(key, out var value) ? value : null;

        public Echo Spawn(string text) => new(text);

        public string? TextOf(Echo other) => other.Text;

        public void Fail(string message) =>
            throw new InvalidOperationException($"message:<<{message}>>");

        public void StopTest(string message) => throw new StopTestException(message);

        public void StopSuite(string message) => throw new StopSuiteException(message);

        public void IgnoreScript() => throw new IgnoreScriptTestException();

        public void IgnoreAll() => throw new IgnoreAllTestsException();

        public void Print(string text) => Console.WriteLine(text);

        public Task Sleep(int milliseconds) => Task.Delay(milliseconds);

        public override string ToString() => $"Echo({Text ?? "null"})";
    }

    public class Driver
    {
        public Echo SystemUnderTest { get; } = new Echo("inner");
        public string Name => "driver";

        public string Echo(string text) => "driver:" + text;
    }

    public class Shelf(string name)
    {
        private readonly string name = name;

        public string shelf() => name;

        public string Text() => "shelf:" + name;
    }

    public class Menu
    {
        public object Query() => new[] { Row("tea", 2), Row("🍮", 7) };

        private static object Row(string dish, int price) =>
            new[] { new object[] { "dish", dish }, ["price", price] };
    }

    public class Broken
    {
        public Broken() => throw new InvalidOperationException("broken");
    }

    // An exception stops or skips the test by its class's name.
    internal class StopTestException(string message) : Exception(message) { }

    internal class StopSuiteException(string message) : Exception(message) { }

    internal class IgnoreScriptTestException(string reason = "") : Exception(reason) { }

    internal class IgnoreAllTestsException : Exception { }
}

namespace other
{
    public class Shelf(string name)
    {
        private readonly string name = name;

        public string shelf() => "other:" + name;
    }
}
