using System.Diagnostics;
using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>
/// Ends the process when the server is done. Otherwise .NET, and so FitNesse, would wait for every foreground thread
/// that a fixture left.
/// </summary>
internal static class ProcessEnd
{
    private const int MainThread = 1;
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>FitNesse gives up on a server ten seconds after <c>bye</c>.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Ends the process soon after <c>Main</c> has returned, if it is still
    /// there.</summary>
    public static void FollowMain(int status)
    {
        var caller = Thread.CurrentThread;
        if (caller.ManagedThreadId == MainThread)
        {
            // This is a foreground thread, because Mono aborts if a thread is inspected during its shutdown.
            new Thread(() => WaitForMain(caller)) { IsBackground = false }.Start();
        }
        else if (caller.IsThreadPoolThread)
        {
            // An async Main runs on pool threads, so we cannot tell when it has returned.
            ExitAfter(Patience, () => status);
        }
    }

    private static void WaitForMain(Thread main)
    {
        var pause = TimeSpan.FromMilliseconds(2);
        do
        {
            Thread.Sleep(pause);
            pause = pause < LongestPause ? pause + pause : pause;
        } while (IsInMain(main));
        ExitAfter(Grace, () => Environment.ExitCode);
    }

    /// <summary>Uses a background thread, so a process that ends by itself does not wait for the delay.</summary>
    private static void ExitAfter(TimeSpan delay, Func<int> status)
    {
        void exit()
        {
            Thread.Sleep(delay);
            if (!Environment.HasShutdownStarted)
            {
                Environment.Exit(status());
            }
        }
        new Thread(exit) { IsBackground = true }.Start();
    }

    /// <summary>Joining the main thread would wait for ever. .NET reports it as dead once
    /// <c>Main</c> has returned. Mono does not, but shows that it has no frames left.</summary>
    private static bool IsInMain(Thread main)
    {
        var internals = BindingFlags.NonPublic | BindingFlags.Static;
        var onMono = typeof(Thread).GetMethod("Mono_GetStackTraces", internals);
        var traces = onMono?.Invoke(null, null) as Dictionary<Thread, StackTrace>;
        if (traces != null && traces.TryGetValue(main, out var trace))
        {
            return trace.FrameCount > 0;
        }
        return main.IsAlive;
    }
}
