using System.Diagnostics;
using Slimwire;
using static Program;
using static Slimwire.SlimItem;

namespace Fixtures
{
    public class Typed
    {
        public static readonly AsyncLocal<string> Marker = new();
        private int calls;

        public decimal Price { get; set; }

        public double Scale(double number, float factor) => number * factor;

        public float Single(float number) => number;

        public DateTime? Day(DateTime? day) => day;

        public DayOfWeek After(DayOfWeek day) => day + 1;

        public int Sum(int[] numbers) => numbers.Sum();

        public string Pick(int number) => "integer";

        public string Pick(string text) => "text";

        public string Pick(string one, string two, string three = "3") => one + two + three;

        public Dictionary<string, int> Doubled(Dictionary<string, int> hash) =>
            hash.ToDictionary(pair => pair.Key, pair => 2 * pair.Value);

        public async Task<int> Later(int number)
        {
            await Task.Delay(1);
            return number;
        }

        public async Task Nothing() => await Task.Delay(1);

        public async Task StopLater()
        {
            await Task.Delay(1);
            throw new Halt();
        }

        public object Counting() => Promise("ValueTask`1", Later(6), typeof(int));

        public object Waiting() => Promise("ValueTask", Nothing());

        public string Lone() => "a\uD800";

        public Typed Collect()
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            return new Typed { Price = 7 };
        }

        public decimal PriceOf(Typed other) => other.Price;

        public void Take(Action impossible) { }

        public void Print()
        {
            Console.WriteLine("grüß");
            Console.Error.WriteLine("oh");
        }

        public string ThreadState() =>
            $"{Environment.CurrentManagedThreadId == 1} {Marker.Value} {0.5}";

        public void Mark(string marker) => Marker.Value = marker;

        public object Prices() => new[] { new Typed { Price = 3 } };

        public IEnumerable<int> Counted()
        {
            yield return ++calls;
        }

        public string KindOf(object value) => value.GetType().Name;

        public int Hour(DateTime moment) => moment.Hour;

        public object Loop()
        {
            var list = new List<object>();
            list.Add(list);
            return list;
        }

        public decimal Total(List<Typed> all) => all.Sum(one => one.Price);

        public async Task<int> Recall(string name)
        {
            await Task.Delay(1);
            return SlimSymbols.TryGet(name, out int value) ? value : -1;
        }

        public Version Next(Version version) => new(version.Major + 1, 0);

        public void Register() =>
            SlimConverters.Register(
                text => new Version(int.Parse(text.TrimStart('v')), 0),
                version => $"v{version.Major}"
            );

        public async void FailLater()
        {
            await Task.Delay(1);
            throw new InvalidOperationException("too late");
        }

        public Task<Task<int>> Nested() => Task.FromResult(Later(8));

        public object Boxed() => Later(9);

        public DateTimeOffset Moment(DateTimeOffset moment) => moment;

        public string NameOf(Customer customer) => customer.Name;

        public Customer Find(string name) => new(name);

        public int Rows(List<List<int>> grid) => grid.Count;

        public int Fill(Opaque opaque) => opaque.Count;

        public void Intercept() =>
            SlimServer.Around = call =>
            {
                try
                {
                    return call.Proceed();
                }
                catch (InvalidOperationException thrown)
                {
                    return $"{call.Instance?.GetType().Name}.{call.Method}: {thrown.Message}";
                }
            };

        public void Hang() => System.Threading.Thread.Sleep(60000);

        // The runtime's own ValueTask is found by name, since .NET Core cannot load the one that
        // mcs refers to.
        private static object Promise(string name, Task task, params Type[] result)
        {
            var type = typeof(Task).Assembly.GetType("System.Threading.Tasks." + name, true);
            if (result.Length > 0)
            {
                type = type.MakeGenericType(result);
            }
            return Activator.CreateInstance(
                typeof(Promise<>).MakeGenericType(type),
                Activator.CreateInstance(type, task)
            );
        }
    }

    public class Customer(string name)
    {
        public string Name { get; } = name;
    }

    /// <summary>Like a JsonObject, it is a dictionary whose values no text converts to.</summary>
    public class Opaque : Dictionary<string, Action> { }

    public class Promise<T>(T promised)
    {
        private readonly T promised = promised;

        public T Keep() => promised;
    }

    internal class MyStopTestException : Exception { }

    internal class Halt : MyStopTestException { }
}

internal static class HostTests
{
    private static SlimItem Call(params SlimItem[] words) =>
        List(
            new SlimItem[] { "id", "call", "it" }
                .Concat(words)
                .ToArray()
        );

    /// <summary>The answers of a fresh server to one batch each, and what it wrote to standard
    /// error.</summary>
    private static List<string> Ask(string flags, out string errors, params SlimItem[] instructions)
    {
        var start = new ProcessStartInfo(
            Runtime,
            $"\"{typeof(Program).Assembly.Location}\" serve {flags} 1"
        )
        {
            UseShellExecute = false,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = System.Text.Encoding.UTF8,
        };
        using var server = Process.Start(start);
        using var reader = new SlimReader(server.StandardOutput.BaseStream, fromServer: true);
        var writer = new SlimWriter(server.StandardInput.BaseStream);
        Equal(MessageKind.Greeting, reader.Read().Kind);
        var answers = new[] { List("id", "make", "it", "Fixtures.Typed") }
            .Concat(instructions)
            .Select(instruction =>
            {
                writer.Write(List(instruction));
                return reader.Read().List[0][1].ToString();
            })
            .ToList();
        writer.WriteBye();
        if (!server.WaitForExit(10000))
        {
            server.Kill();
        }
        errors = server.StandardError.ReadToEnd();
        Equal(0, server.ExitCode);
        return answers.Skip(1).ToList();
    }

    private static void Expect(string expected, params SlimItem[] instructions) =>
        Equal(
            expected,
            string.Join("|", Ask("", out _, instructions).Select(answer => answer.Split('\n')[0]))
        );

    public static void ConversionsIgnoreTheCulture() =>
        Expect(
            "-3.75|0.1|/__VOID__/|-1234.5|01-Oct-2024|null|Tuesday|6",
            Call("scale", "-1.5", "2.5"),
            Call("single", "0.1"),
            Call("setPrice", "-1234.5"),
            Call("price"),
            Call("day", "1-Oct-2024"),
            Call("day", " "),
            Call("after", "monday"),
            Call("sum", "[1, 2, 3]")
        );

    public static void OverloadsGoByCountAndThenByType() =>
        Expect(
            "integer|text|123|__EXCEPTION__:message:<<NO_METHOD_IN_CLASS getType[0] "
                + "Fixtures.Typed has no such method.",
            Call("pick", "1"),
            Call("pick", "one"),
            Call("pick", "1", "2"),
            Call("getType")
        );

    public static void WhatCannotBeConvertedIsNamed() =>
        Expect(
            "__EXCEPTION__:message:<<Can't convert \"9999999999\" to "
                + "an integer of 32 bits (argument 1)>>|__EXCEPTION__:message:<<Can't convert \"x\" to Action: "
                + "pass a symbol that holds one (argument 1)>>",
            Call("later", "9999999999"),
            Call("take", "x")
        );

    public static void TasksAreAwaited()
    {
        Expect("5|/__VOID__/|a\uFFFD", Call("later", "5"), Call("nothing"), Call("lone"));
        Equal(
            true,
            Ask("", out _, Call("stopLater"))[0]
                .StartsWith("__EXCEPTION__:ABORT_SLIM_TEST:", StringComparison.Ordinal)
        );
    }

    private static string Kept(string promise) =>
        Ask(
            "",
            out _,
            List("id", "callAndAssign", "p", "it", promise),
            List("id", "make", "it", "$p"),
            Call("keep")
        )[2];

    public static void ValueTasksAreAwaited() =>
        Equal("6|/__VOID__/", Kept("counting") + "|" + Kept("waiting"));

    public static void HashesGoBothWays() =>
        Equal(
            true,
            Ask("", out _, Call("doubled", "<table><tr><td>a&lt;</td><td>21</td></tr></table>"))[0]
                .Contains(">a&lt;</td>\n\t\t<td class=\"hash_value\">42<")
        );

    public static void ObjectsSurviveACollection() =>
        Expect(
            "Fixtures.Typed@1|Fixtures.Typed@2|7",
            List("id", "callAndAssign", "kept", "it", "collect"),
            Call("collect"),
            Call("priceOf", "$kept")
        );

    private static SlimItem Keep(string symbol, string method) =>
        List("id", "callAndAssign", symbol, "it", method);

    public static void SymbolsKeepValues() =>
        Expect(
            "[Fixtures.Typed@1]|3|Typed[]|[1]|1|1",
            Keep("p", "prices"),
            Call("total", "$p"),
            Call("kindOf", "$p"),
            Keep("c", "counted"),
            Call("sum", "$c"),
            Call("sum", "$c")
        );

    public static void BlankIsZeroAndATimeIsKept() =>
        Expect(
            "0|/__VOID__/|0|15",
            Call("later", ""),
            Call("setPrice", " "),
            Call("price"),
            Call("hour", "28-Feb-2024 15:30")
        );

    public static void EveryKindOfTaskIsAwaited() =>
        Expect(
            "__EXCEPTION__:System.InvalidOperationException: too late|8|9",
            Call("failLater"),
            Call("nested"),
            Call("boxed")
        );

    public static void AMomentIsReadAsItIsWritten() =>
        Expect("09-Apr-2031 10:00:00 +02:00", Call("moment", "09-Apr-2031 10:00:00 +02:00"));

    public static void AMistakeIsRefused()
    {
        SlimItem[] mistakes =
        [
            Call("hour", "28-Feb-2024 at tea"),
            Call("hour", "13:45"),
            Call("hour", "15-Mar"),
            Call("hour", "2024-02-28T10:00:00+02:00 x"),
            Call("after", "1"),
            Call("after", "Monday, Tuesday"),
            Call("nameOf", "$custmer"),
            Call("nameOf", "$other"),
            Call("fill", "{\"a\": 1}"),
        ];
        var answers = Ask("", out _, [Keep("other", "collect"), .. mistakes]).Skip(1);
        Equal(
            "",
            string.Join(
                "|",
                answers.Where(answer => !answer.StartsWith("__EXC", StringComparison.Ordinal))
            )
        );
    }

    public static void ObjectsAndRowsKeepApart() =>
        Expect(
            "Fixtures.Customer@1|Fixtures.Customer@2|bob|2",
            Call("find", "alice"),
            Call("find", "alice"),
            Call("nameOf", "bob"),
            Call("rows", "[[1, 2], [3, 4]]")
        );

    public static void TheHookSeesEachCallAndMayChangeItsOutcome() =>
        Expect(
            "/__VOID__/|5|/__VOID__/|Typed.FailLater: too late",
            Call("intercept"),
            Call("later", "5"),
            Call("nothing"),
            Call("failLater")
        );

    public static void ACycleFailsAlone() =>
        Expect(
            "__EXCEPTION__:message:<<The result is nested past the depth limit of 128>>",
            Call("loop")
        );

    public static void ATaskReachesSymbols() =>
        Expect(
            "OK|7|-1",
            List("id", "assign", "n", "7"),
            Call("recall", "n"),
            Call("recall", "none")
        );

    public static void ConvertersGoBothWays() =>
        Expect("/__VOID__/|v3", Call("register"), Call("next", "v2"));

    public static void ATimeLimitLeavesTheThreadsStateAlone()
    {
        var state = Call("threadState");
        var answers = Ask(
            "-s 1",
            out _,
            state,
            Call("mark", "set"),
            state,
            Call("hang"),
            state,
            Call("mark", "again"),
            state
        );
        Equal(
            "True main 0,5|True set 0,5|False main 0,5|False again 0,5",
            string.Join("|", answers.Where((answer, index) => index % 2 == 0))
        );
    }

    public static void TheConsoleIsTunnelled()
    {
        Equal("/__VOID__/", Ask("", out var errors, Call("print"))[0]);
        Equal(
            "SERR.:oh|SOUT.:grüß",
            string.Join(
                "|",
                errors.Trim().Split('\n').OrderBy(line => line, StringComparer.Ordinal)
            )
        );
    }

    public static void AStuckFixtureTimesOutAndLetsTheProcessEnd() =>
        Equal(
            "__EXCEPTION__:message:<<TIMED_OUT 1>>|5",
            string.Join("|", Ask("-s 1", out _, Call("hang"), Call("later", "5")))
        );
}
