using System.Globalization;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// Gives the threads that native code starts, for <c>-d</c> or after a time-out, the culture
/// and the <see cref="AsyncLocal{T}"/> values that the server was started with.
/// </summary>
internal sealed unsafe class FixtureThreads(FixtureHost host)
{
    [ThreadStatic]
    private static ExecutionContext? contextOfThread;
    private readonly Thread mainThread = Thread.CurrentThread;
    private readonly ExecutionContext startContext = ExecutionContext.Capture();
    private readonly CultureInfo culture = CultureInfo.CurrentCulture;
    private readonly CultureInfo uiCulture = CultureInfo.CurrentUICulture;
    private readonly FixtureHost host = host;

    public void Answer(Request* request, IntPtr slot)
    {
        if (Thread.CurrentThread == mainThread || startContext == null)
        {
            host.Answer(request, slot);
        }
        else
        {
            AnswerOnOtherThread(request, slot);
        }
    }

    private void AnswerOnOtherThread(Request* request, IntPtr slot)
    {
        var isFirst = contextOfThread == null;
        void answer(object state)
        {
            if (isFirst)
            {
                CultureInfo.CurrentCulture = culture;
                CultureInfo.CurrentUICulture = uiCulture;
            }
            host.Answer(request, slot);
            // The next request must see the values that this fixture has changed.
            contextOfThread = ExecutionContext.Capture();
        }
        ExecutionContext.Run(contextOfThread ?? startContext.CreateCopy(), answer, null);
    }
}
