using System.Runtime.CompilerServices;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Why the runner cannot serve, and what to do about it.</summary>
internal sealed class StartException(string message) : Exception(message) { }

/// <summary>The warnings and errors that the runner writes to FitNesse's log before it serves.</summary>
internal static class Notes
{
    private const int WrongUsage = 2;

    /// <summary>
    /// FitNesse reads standard error on another thread, and stops reading once the server has exited.
    /// </summary>
    private static readonly TimeSpan TimeToRead = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Returns the exit status of <paramref name="run"/>. If it throws, this logs why, and returns the status for a
    /// failure.
    /// </summary>
    public static int Explained(string[] args, Func<int> run)
    {
        try
        {
            return run();
        }
        catch (Exception thrown)
        {
            Say(args, thrown is StartException ? thrown.Message : $"cannot start: {thrown}");
            Thread.Sleep(TimeToRead);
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
            // The failure may be that the native library did not load, so the note is written without it.
            Console.Error.WriteLine(note);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SayNatively(string port, string note)
    {
        Codec.With(texts => Native.slimwire_serve_note(texts.Of(port), texts.Of(note)));
    }
}
