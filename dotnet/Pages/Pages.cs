// The fixtures that FitNesse's own Slim pages call, written from what those pages expect.
using System.Globalization;
using System.Text.RegularExpressions;
using Slimwire;

internal static class Program
{
    private static int Main(string[] args) => SlimServer.Run(args);
}

internal class StopTestException : Exception { }

internal class IgnoreScriptTestException : Exception { }

internal class IgnoreAllTestsException : Exception { }

namespace fitnesse.fixtures
{
    public class TableOrDecisionFixture
    {
        public string ParsingAs => "Parsed as Decision fixture";

        public object DoTable(string[][] rows) =>
            rows.Select(row => new[] { "no change", "pass: Parsed as Table fixture" });
    }

    public class EchoFixture
    {
        public string? Name { get; set; }

        public string EchoToStdout(string text)
        {
            Console.WriteLine(text);
            return text;
        }

        public string Echo(string text) => text;

        public string EchoAndLog(string text) => text;

        public int EchoInt(int number) => number;

        public bool NameContains(string part) => Name.Contains(part);

        public void Ignore(string reason) => throw new IgnoreScriptTestException();

        public void IgnoreAll(string reason) => throw new IgnoreAllTestsException();
    }

    public class HashFixture
    {
        public SortedDictionary<string, string>? Hash { get; private set; }

        public void SendAsHash(IDictionary<string, string> rows) =>
            Hash = new SortedDictionary<string, string>(rows);

        public string HashIs(string key) => Hash[key];
    }

    public class SplitFixture(string lines)
    {
        public object Query { get; } =
            lines
                .Split(';')
                .Select(line =>
                    line.Split(',').Select((word, index) => Tuple.Create(index + 1, word))
                );
    }

    public class DuplicateRows
    {
        public DuplicateRows(string phase)
        {
            var suites = new[] { "TestOneOne TestOneTwo", "TestOneThree" };
            var pages = (phase == "A" ? suites : suites.Reverse()).SelectMany(tests =>
                $"SuiteSetUp {tests} SuiteTearDown".Split(' ')
            );
            Query = pages.Select(page => new { X = "SuiteChildOne." + page });
        }

        public object Query { get; }
    }
}

namespace fitnesse.slim.test
{
    public class EchoScript : fixtures.EchoFixture { }

    public class TestSlim(int number = 0, TestSlim? other = null)
    {
        private readonly int number = number;
        private string text = other?.text;

        public void SetString(string value) => text = value;

        public string GetStringArg() => text;

        public string GetStringFromOther(TestSlim other) => other.text;

        public int ReturnConstructorArg() => number;

        public bool IsSame(object other) => other == this;

        public string EchoString(string value) => value;

        public int EchoInt(int value) => value;

        public double EchoDouble(double value) => value;

        public bool EchoBoolean(bool value) => value;

        public void OneInt(int value) { }

        public int AddTo(int one, int other) => one + other;

        public string ConcatenateThreeArgs(string one, string two, string three) =>
            $"{one} {two} {three}";

        public void ThrowNormal() => throw new Exception("This is my exception");

        public void ThrowExceptionWithMessage() => throw new Exception("message:<<Test message>>");

        public TestSlim CreateTestSlimWithString(string value) => new() { text = value };

        public override string ToString() => $"TestSlim: {number}, {text ?? "null"}";
    }

    public class TestSlimWithConverter
    {
        public string[] GetList() => ["a", "b", "c"];

        public List<string> GetArrayList() => GetList().ToList();

        public object GetObject() => GetArrayList();

        public bool SameList(List<string> other) => other.SequenceEqual(GetList());

        public void RemoveListConverter() => SlimConverters.Remove<List<string>>();

        public void ResetConverters() => RemoveListConverter();

        public void SetListConverter() =>
            SlimConverters.Register(
                text => Regex.Split(text.Trim('{', '}', '[', ']'), ", ").ToList(),
                list => $"{{{string.Join(", ", list)}}}"
            );
    }

    public class TestQuery(int count)
    {
        private readonly int count = count;

        public object Query() =>
            Enumerable.Range(1, count).Select(n => new[] { Pair("n", n), Pair("2n", 2 * n) });

        private static object[] Pair(string name, int value) => [name, value];
    }

    public class TableResultExtractor
    {
        public object GetValueFromQueryResultSymbol(string[][][] rows, int row, string column) =>
            rows[row].First(pair => pair[0] == column)[1];

        public object GetValueFromTableResultSymbol(List<List<object>> rows, int row, int column) =>
            rows[row][column];

        public object? FreeSymbol() => null;
    }

    public class EmployeesHiredBefore(DateTime date)
    {
        public object[] Query() =>
            [
                Employee(4808147, 1429, "Bob", "Martin", new DateTime(1974, 10, 10)),
                Employee(5123122, 8832, "James", "Grenning", new DateTime(1979, 12, 15)),
            ];

        private static object Employee(
            int companyNumber,
            int employeeNumber,
            string firstName,
            string lastName,
            DateTime hireDate
        ) =>
            new
            {
                companyNumber,
                employeeNumber,
                firstName,
                lastName,
                hireDate,
            };
    }

    public class ShouldIBuyMilk
    {
        public int CashInWallet { get; set; }
        public int PintsOfMilkRemaining { get; set; }
        public bool CreditCard { get; set; }

        public string GoToStore() =>
            PintsOfMilkRemaining == 0 && (CashInWallet > 2 || CreditCard) ? "yes" : "no";
    }

    public class AddUpChange
    {
        private decimal cents;

        public void Reset() => cents = 0;

        public void Set(string coin, int count) =>
            cents += count * (coin == "$1" ? 100 : int.Parse(coin.TrimEnd('c')));

        public string Get(string column) =>
            column == "$ total"
                ? (cents / 100).ToString("0.00", CultureInfo.InvariantCulture)
                : $"{cents}";
    }

    public class LoginDialogDriver(string user, string password)
    {
        private readonly string user = user;
        private readonly string password = password;

        public string? LoginMessage { get; private set; }
        public int NumberOfLoginAttempts { get; private set; }

        public bool LoginWithUsernameAndPassword(string givenUser, string givenPassword)
        {
            var isIn = givenUser == user && givenPassword == password;
            LoginMessage = $"{user} {(isIn ? "" : "not ")}logged in.";
            NumberOfLoginAttempts++;
            return isIn;
        }
    }

    public class Bowling
    {
        public string[][] DoTable(string[][] table)
        {
            var balls = new List<int>();
            foreach (var mark in table[0].Take(20).Where(mark => mark != ""))
            {
                balls.Add(
                    mark == "X" ? 10
                    : mark == "/" ? 10 - balls.Last()
                    : mark == "-" ? 0
                    : int.Parse(mark)
                );
            }
            var verdicts = table[1].Select(total => "").ToArray();
            var score = 0;
            for (var frame = 0; frame < 10; frame++)
            {
                var isStrike = balls[0] == 10;
                score += balls.Take(isStrike || balls[0] + balls[1] == 10 ? 3 : 2).Sum();
                balls.RemoveRange(0, isStrike ? 1 : 2);
                var column = frame < 9 ? 2 * frame + 1 : 20;
                verdicts[column] = table[1][column] == $"{score}" ? "pass" : $"fail:{score}";
            }
            return
            [
                [],
                verdicts,
            ];
        }
    }

    public class TableTableIncFirstCol
    {
        public object DoTable(string[][] rows) =>
            rows.Select(row => new[] { "no change", $"pass:{int.Parse(row[0]) + 1}" });
    }

    public class DummyTableTableReturnsNull
    {
        public object? DoTable(object rows) => null;
    }

    public class DecisionTableExecuteThrows(string failing = "execute")
    {
        private int x = 1;

        public string WhichMethodsFail { get; set; } = failing;

        public void Execute() => Risk("execute");

        public void Reset() => Risk("reset");

        public void BeginTable() => Risk("beginTable");

        public void EndTable() => Risk("endTable");

        public void Table(object rows) => Risk("table");

        public int X() => Risk("getX", x);

        public void SetX(int value) => x = Risk("setX", value);

        private int Risk(string step, int value = 0) =>
            WhichMethodsFail.Contains(step) || WhichMethodsFail == "Total Disaster"
                ? throw new Exception(step.ToUpperInvariant() + "_THROWS")
                : value;
    }

    public class ConstructorThrows
    {
        public ConstructorThrows(string message) =>
            throw (message == "stop test" ? new StopTestException() : new Exception(message));
    }

    public class DetailedDiff
    {
        public string? ActualString { get; set; }
        public string? ActualSymbol { get; set; }
        public int ActualInt { get; set; }
        public double ActualDouble { get; set; }
        public string ExpectedString => ActualString;
        public string ExpectedSymbol => ActualSymbol;
        public int ExpectedInt => ActualInt;
        public double ExpectedDouble => ActualDouble;

        public string Echo(string text) => text;
    }

    public class Sleep
    {
        public int Timer { get; set; }

        public string DoSleep()
        {
            var milliseconds = Timer;
            Thread.Sleep(milliseconds);
            return $"WakeUp {milliseconds}";
        }
    }

    public class MyFixture
    {
        public int DoBusinessLogic() => 42;
    }

    public class MySystemUnderTest
    {
        public bool SystemUnderTestCalled { get; private set; }

        public void Bar() => SystemUnderTestCalled = true;
    }

    public class MySystemUnderTestDriver
    {
        public MySystemUnderTest SystemUnderTest { get; } = new MySystemUnderTest();
        public bool DriverCalled { get; private set; }

        public void Foo() => DriverCalled = true;
    }

    public class NullFixture(string? unused = null)
    {
        public string? GetNull() => null;

        public string GetBlank() => "";
    }
}

namespace fitnesse.slim.test.statementexecutorconsumer
{
    public class TableTableIncFirstCol
    {
        public TableTableIncFirstCol() =>
            SlimSymbols.Set(SlimSymbols.HandlesSymbols, @"tableTable.*\.doTable");

        public object DoTable(string[][] rows)
        {
            SlimSymbols.Set(SlimSymbols.HandlesSymbols, null);
            return rows.Select(row => new[] { "no change", $"pass:{Increment(row[0], row[1])}" });
        }

        private static int Increment(string source, string target)
        {
            static string valueOf(Match name) =>
                SlimSymbols.TryGet(name.Groups[1].Value, out string value) ? value : name.Value;
            var next = int.Parse(Regex.Replace(source, @"\$(\w+)", valueOf)) + 1;
            if (target.StartsWith("$") && target.EndsWith("="))
            {
                SlimSymbols.Set(target.Trim('$', '='), next);
            }
            return next;
        }
    }
}

namespace fitnesse.slim.test.library
{
    public class LibraryFixture { }

    public abstract class Witness
    {
        protected bool IsCalled { get; private set; }

        public void Echo() => IsCalled = true;
    }

    public class EchoSupport : Witness
    {
        public bool EchoSupportCalled => IsCalled;
    }

    public class SpecialEchoSupport : Witness
    {
        public bool SpecialEchoSupportCalled => IsCalled;
    }

    public class LibraryInSetUp : Witness
    {
        public bool EchoInSetUpLibraryCalled => IsCalled;
    }
}

namespace eg
{
    public class Division
    {
        public double Numerator { get; set; }
        public double Denominator { get; set; }
        public double Quotient => Numerator / Denominator;
    }
}

namespace eg.triviaGameExample.fitnesseFixtures
{
    public abstract class Game
    {
        protected static readonly List<string> Players = [];

        public static bool GameHasStarted { get; protected set; }
    }

    public class AddRemovePlayerFixture : Game
    {
        public string? PlayerName { get; set; }
        public int CountPlayers => Players.Count;

        public bool RemovePlayer() => !GameHasStarted && Players.Remove(PlayerName);

        public bool AddPlayer()
        {
            if (!GameHasStarted)
            {
                Players.Add(PlayerName);
            }
            return !GameHasStarted;
        }
    }

    public class GameTurnFixture : Game
    {
        public string Player => Players[0];

        public void SetRoll(int roll) => GameHasStarted = roll > 0;
    }
}

namespace java.util
{
    public class Properties
    {
        private readonly Dictionary<string, string> all = [];

        public int Size => all.Count;

        public void SetProperty(string key, string value) => all[key] = value;

        public string? GetProperty(string key) =>
            all.TryGetValue(key, out var value) ? value : null;

        public bool ContainsValue(string value) => all.ContainsValue(value);
    }
}

namespace java.time.temporal
{
    public static class ChronoUnit
    {
        public static string[] Values() => ["HOURS"];

        public static TimeSpan ValueOf(string name) => TimeSpan.FromHours(1);
    }
}

namespace java.time
{
    public class Instant
    {
        private DateTime moment;

        public static Instant Parse(DateTime moment) => new() { moment = moment };

        public Instant PlusSeconds(int seconds) => Parse(moment.AddSeconds(seconds));

        public long Until(Instant other, TimeSpan unit) =>
            (other.moment - moment).Ticks / unit.Ticks;
    }
}
