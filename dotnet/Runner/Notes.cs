using System.Runtime.CompilerServices;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Why the runner cannot serve, and what to do about it.</summary>
internal sealed class StartException(string message) : Exception(message) { }

/// <summary>What the runner tells FitNesse before it serves.</summary>
internal static class Notes
{
    private const int WrongUsage = 2;

    /// <summary>FitNesse reads standard error on another thread, and stops caring once the
    /// server is gone.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromMilliseconds(250);

    /// <summary>The status of <paramref name="run"/>, or of its failure once that is
    /// told.</summary>
    public static int Explained(string[] args, Func<int> run)
    {
        try
        {
            return run();
        }
        catch (Exception thrown)
        {
            Say(args, thrown is StartException ? thrown.Message : $"cannot start: {thrown}");
            Thread.Sleep(LastWords);
            return WrongUsage;
        }
    }

    public static void Say(string[] args, string note)
    {
        note = "slimwire-dotnet: " + note;
        try
        {
            SayNatively(args.LastOrDefault() ?? "", note);
        }
        catch (SystemException)
        {
            // What failed may be the loading of the native library.
            Console.Error.WriteLine(note);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SayNatively(string port, string note)
    {
        Codec.With(texts => Native.slimwire_serve_note(texts.Of(port), texts.Of(note)));
    }
}
