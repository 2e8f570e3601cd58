using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Reflection;
using System.Threading;

namespace Slimwire.Hosting
{
    /// <summary>.NET waits for every foreground thread that a fixture left. FitNesse should
    /// not.</summary>
    internal static class ProcessEnd
    {
        private const int MainThread = 1;
        private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);
        /// <summary>FitNesse gives up on a server ten seconds after <c>bye</c>.</summary>
        private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

        /// <summary>Ends the process soon after <c>Main</c> has returned, if it is still
        /// there.</summary>
        public static void FollowMain(int status)
        {
            var caller = Thread.CurrentThread;
            // Of an async Main's pool thread there is no telling when it is done.
            if (caller.ManagedThreadId != MainThread && !caller.IsThreadPoolThread)
            {
                return;
            }
            ThreadStart follow = () =>
            {
                if (caller.ManagedThreadId != MainThread)
                {
                    Thread.Sleep(Patience);
                    Environment.Exit(status);
                }
                Thread.Sleep(Pause);
                while (IsInMain(caller))
                {
                    Thread.Sleep(Pause);
                }
                Thread.Sleep(Pause);
                Environment.Exit(Environment.ExitCode);
            };
            new Thread(follow) { IsBackground = true }.Start();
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
}
