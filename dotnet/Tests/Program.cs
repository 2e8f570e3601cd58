// Runs the tests, or those whose names hold one of the arguments. With "serve" it is the server
// that HostTests talk to. With "decode" and "rewrite" it reads a capture for the end-to-end tests.
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using Slimwire;

internal static class Program
{
    /// <summary>The runtime that runs this program, so that it can start itself.</summary>
    public static string Runtime { get; } = Process.GetCurrentProcess().MainModule.FileName;

    public static void Equal(object expected, object actual)
    {
        if (!Equals(expected, actual))
        {
            throw new Exception($"expected <{expected}>, but got <{actual}>");
        }
    }

    public static T Throws<T>(Action act)
        where T : Exception
    {
        try
        {
            act();
        }
        catch (T thrown)
        {
            return thrown;
        }
        throw new Exception($"expected {typeof(T).Name}");
    }

    private static string Json(string text) =>
        "\""
        + string.Concat(
            text.Select(c =>
                c < ' ' || c > '~' || c == '"' || c == '\\' ? $"\\u{(int)c:x4}" : c.ToString()
            )
        )
        + "\"";

    private static string Json(SlimItem item) =>
        item.IsList ? $"[{string.Join(",", item.Select(inner => Json(inner)))}]" : Json(item.Text);

    private static int Decode(string path)
    {
        using var file = File.OpenRead(path);
        using var reader = new SlimReader(file, path.Contains(".server."));
        for (SlimMessage message; (message = reader.Read()) != null;)
        {
            if (message.Text != null)
            {
                Console.WriteLine(
                    $"{{\"{message.Kind.ToString().ToLowerInvariant()}\":{Json(message.Text)}}}"
                );
            }
            else
            {
                Console.WriteLine(Json(message.List ?? "bye"));
            }
        }
        return 0;
    }

    private static int Main(string[] args)
    {
        // Made by hand, since a runtime without locale data has no German.
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        culture.NumberFormat.NegativeSign = "\u2212";
        culture.DateTimeFormat.AbbreviatedMonthNames =
            "Jän Feber Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez ".Split(' ');
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = culture;
        var mode = args.FirstOrDefault();
        if (mode == "decode")
        {
            return Decode(args[1]);
        }
        if (mode == "rewrite")
        {
            return OtherProtocols.Rewrite(
                (Framing)Enum.Parse(typeof(Framing), args[1], true),
                args[2]
            );
        }
        if (mode == "serve")
        {
            // Opens the console before the server starts, as many programs do.
            Console.Out.Flush();
            Fixtures.Typed.Marker.Value = "main";
            return SlimServer.Run(args.Skip(1).ToArray());
        }

        return RunTests(nameParts: args);
    }

    /// <summary>Runs each test whose name has one of these parts, or all if there are none.</summary>
    private static int RunTests(string[] nameParts)
    {
        Type[] classes =
        [
            typeof(CodecTests),
            typeof(HostTests),
            typeof(OtherProtocols),
            typeof(TapeTests),
        ];
        var tests = classes
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Where(test => test.ReturnType == typeof(void) && test.GetParameters().Length == 0)
            .Where(test => nameParts.Length == 0 || nameParts.Any(test.Name.Contains))
            .ToList();
        var failed = 0;
        foreach (var test in tests)
        {
            var name = $"{test.DeclaringType.Name}.{test.Name}";
            try
            {
                test.Invoke(null, null);
                Console.WriteLine("ok     " + name);
            }
            catch (TargetInvocationException thrown)
            {
                Console.WriteLine($"FAILED {name}: {thrown.InnerException}");
                failed++;
            }
        }
        Console.WriteLine($"{tests.Count - failed} passed, {failed} failed");
        return failed == 0 && tests.Count > 0 ? 0 : 1;
    }
}
