using System.Reflection;
using System.Text;

namespace Slimwire.Hosting;

/// <summary>
/// Keeps <c>Console</c> from writing into the protocol. It caches the standard streams that the protocol is about to
/// take over, and a logger may have cached its writers.
/// </summary>
internal sealed class ConsoleStreams
{
    private readonly TextWriter keptOut = Console.Out;
    private readonly TextWriter keptError = Console.Error;
    private readonly bool isOutTheStream;
    private readonly bool isErrorTheStream;

    /// <summary>Until the protocol has moved to other descriptors, all output goes to standard error.</summary>
    public ConsoleStreams()
    {
        isOutTheStream = IsStandardStream(keptOut);
        isErrorTheStream = IsStandardStream(keptError);
        Console.SetOut(keptError);
        if (isOutTheStream)
        {
            Redirect(keptOut, keptError);
        }
    }

    /// <summary>Points the console at the standard streams again, once the protocol has left them.</summary>
    public void Reopen()
    {
        var utf8 = new UTF8Encoding(false);
        Console.SetIn(new StreamReader(Console.OpenStandardInput(), utf8));
        Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true });
        Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        if (isOutTheStream)
        {
            Redirect(keptOut, Console.Out);
        }
        if (isErrorTheStream)
        {
            Redirect(keptError, Console.Error);
        }
    }

    /// <summary>A writer to a file, or to memory, that the program has set is left
    /// alone.</summary>
    private static bool IsStandardStream(TextWriter kept)
    {
        var inner = InnerOf(kept)?.GetValue(kept) as StreamWriter;
        return inner?.BaseStream?.GetType().Name.Contains("ConsoleStream") == true;
    }

    private static void Redirect(TextWriter kept, TextWriter to)
    {
        lock (kept)
        {
            InnerOf(kept).SetValue(kept, to);
        }
    }

    /// <summary>Every runtime wraps the console's writer in one that locks.</summary>
    private static FieldInfo InnerOf(TextWriter kept)
    {
        return kept.GetType().GetField("_out", BindingFlags.NonPublic | BindingFlags.Instance);
    }
}
