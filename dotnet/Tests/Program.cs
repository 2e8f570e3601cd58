// Runs each public method of CodecTests and HostTests. With "serve" it is the server that HostTests
// talk to, and with "decode" it prints a capture as JSON Lines.
using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using Slimwire;

internal static class Program
{
    /// <summary>The runtime that runs this program, so that it can start itself.</summary>
    public static string Runtime;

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

    private static string
    Json(string text) => "\"" +
                         string.Concat(text.Select(c => c < ' ' || c > '~' || c == '"' || c == '\\'
                                                            ? $"\\u{(int)c:x4}"
                                                            : c.ToString())) +
                         "\"";

    private static string
    Json(SlimItem item) => item.IsList ? $"[{string.Join(",", item.Select(inner => Json(inner)))}]"
                                       : Json(item.Text);

    private static int Decode(string path)
    {
        using (var file = File.OpenRead(path)) using (
            var reader = new SlimReader(file, path.Contains(".server.")))
        {
            for (SlimMessage message; (message = reader.Read()) != null;)
            {
                if (message.Text != null)
                {
                    Console.WriteLine(
                        $"{{\"{message.Kind.ToString().ToLowerInvariant()}\":{Json(message.Text)}}}");
                }
                else
                {
                    Console.WriteLine(Json(message.List ?? "bye"));
                }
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
        if (args[0] == "decode")
        {
            return Decode(args[1]);
        }
        if (args[0] == "rewrite")
        {
            return OtherProtocols.Rewrite((Framing)Enum.Parse(typeof(Framing), args[1], true),
                                          args[2]);
        }
        if (args[0] == "serve")
        {
            // Opens the console before the server starts, as many programs do.
            Console.Out.Flush();
            Fixtures.Typed.Marker.Value = "main";
            return SlimServer.Run(args.Skip(1).ToArray());
        }
        Runtime = args[0];
        var failed = 0;
        foreach (var test in new[] { typeof(CodecTests), typeof(HostTests), typeof(OtherProtocols),
                                     typeof(TapeTests) }
                     .SelectMany(type =>
                                     type.GetMethods(BindingFlags.Public | BindingFlags.Static)))
        {
            try
            {
                test.Invoke(null, null);
                Console.WriteLine("ok     " + test.Name);
            }
            catch (TargetInvocationException thrown)
            {
                Console.WriteLine($"FAILED {test.Name}: {thrown.InnerException}");
                failed++;
            }
        }
        return failed;
    }
}
