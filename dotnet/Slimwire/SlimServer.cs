using System.Diagnostics;
using System.Reflection;
using Slimwire.Hosting;
using Slimwire.Hosting.FitSharp;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>A Slim server whose fixtures are plain classes.</summary>
public static class SlimServer
{
    private const string DebugFlag = "--wait-for-debugger";

    static SlimServer() => NativeLoader.Prepare();

    /// <summary>A hook that makes every call of a fixture's member. What it returns or throws is
    /// the call's outcome.</summary>
    public static Func<SlimCall, object?>? Around { get; set; }

    /// <summary>
    /// The whole of a server's <c>Main</c>: reads FitNesse's flags and port from <paramref
    /// name="args"/>, serves the public classes of <paramref name="assemblies"/> (of the
    /// program itself if none is given), and explains any failure.
    /// </summary>
    /// <remarks>
    /// Fixtures run on the calling thread. If one that timed out still holds it at the end, the
    /// process exits. It also does once <c>Main</c> has returned, whatever threads are left.
    /// </remarks>
    /// <returns>
    /// 0 after <c>bye</c> or the end of input, 1 if the peer is not speaking Slim, 2 for wrong
    /// usage or I/O trouble.
    /// </returns>
    public static int Run(string[] args, params Assembly[] assemblies)
    {
        return Run(args, SlimHabits.Java, OrProgram(assemblies, Assembly.GetCallingAssembly()));
    }

    /// <summary>The same, with these habits.</summary>
    public static int Run(string[] args, SlimHabits habits, params Assembly[] assemblies)
    {
        assemblies = OrProgram(assemblies, Assembly.GetCallingAssembly());
        var status =
            habits == SlimHabits.FitSharp
                ? Serve(args, new FitSharpHabits(new FitSharpClasses(assemblies)))
                : Serve(args, new JavaHabits(assemblies));
        ProcessEnd.FollowMain(status);
        return status;
    }

    /// <summary><paramref name="prepare"/> runs before the first request, once prints go to FitNesse's log.</summary>
    internal static unsafe int Serve(string[] args, Habits habits, Action? prepare = null)
    {
        if (args.Contains(DebugFlag))
        {
            args = [.. args.Where(word => word != DebugFlag)];
            WaitForDebugger(port: args.LastOrDefault() ?? "");
        }
        var console = new ConsoleStreams();
        var preparation = new Lazy<object>(() =>
        {
            console.Reopen();
            prepare?.Invoke();
            return console;
        });
        var host = new FixtureHost(habits, preparation);
        var threads = new FixtureThreads(host);
        Native.Host answer = (context, request, slot) => threads.Answer(request, slot);
        using var texts = new Texts();
        var argv = stackalloc byte*[args.Length + 1];
        argv[0] = texts.Of("\0").Data;
        for (var index = 0; index < args.Length; index++)
        {
            argv[index + 1] = texts.Of(args[index] + "\0").Data;
        }

        var status = Native.slimwire_serve_as(
            args.Length + 1,
            argv,
            answer,
            IntPtr.Zero,
            habits.Offers,
            habits.Native
        );
        GC.KeepAlive(answer);
        return status;
    }

    private static void WaitForDebugger(string port)
    {
        using var texts = new Texts();
        using var process = Process.GetCurrentProcess();
        var note = $"slimwire: process {process.Id} waits for a debugger";
        _ = Native.slimwire_serve_note(texts.Of(port), texts.Of(note));
        while (!Debugger.IsAttached)
        {
            Thread.Sleep(50);
        }
    }

    private static Assembly[] OrProgram(Assembly[] given, Assembly caller)
    {
        return given.Length > 0 ? given : [Assembly.GetEntryAssembly() ?? caller];
    }
}
