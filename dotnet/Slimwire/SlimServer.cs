using System;
using System.IO;
using System.Reflection;
using System.Text;
using Slimwire.Hosting;
using Slimwire.Interop;

namespace Slimwire
{
    /// <summary>A Slim server whose fixtures are plain classes.</summary>
    public static class SlimServer
    {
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
        public static unsafe int Run(string[] args, params Assembly[] assemblies)
        {
            if (assemblies.Length == 0)
            {
                assemblies = new[] { Assembly.GetEntryAssembly() ?? Assembly.GetCallingAssembly() };
            }
            // The console may hold a copy of the descriptor that is about to carry the protocol, so
            // it is opened anew once that is set aside.
            Console.SetOut(Console.Error);
            var host = new FixtureHost(new Classes(assemblies), new Lazy<bool>(ReopenConsole));
            var threads = new FixtureThreads(host);
            Native.Host answer = (context, request, slot) => threads.Answer(request, slot);
            using (var texts = new Texts())
            {
                var argv = stackalloc byte*[args.Length + 1];
                argv[0] = texts.Of("\0").Data;
                for (var index = 0; index < args.Length; index++)
                {
                    argv[index + 1] = texts.Of(args[index] + "\0").Data;
                }
                var offers = Offers.StaticCalls | Offers.MethodLists;
                var status = Native.slimwire_serve_offering(args.Length + 1, argv, answer,
                                                            IntPtr.Zero, offers);
                GC.KeepAlive(answer);
                ProcessEnd.FollowMain(status);
                return status;
            }
        }

        private static bool ReopenConsole()
        {
            var utf8 = new UTF8Encoding(false);
            Console.SetIn(new StreamReader(Console.OpenStandardInput(), utf8));
            Console.SetOut(
                new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true });
            Console.SetError(
                new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
            return true;
        }
    }
}
