using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>An argument that does not convert. The page shows only its message.</summary>
internal sealed class ConversionException(string message, Type? unconvertible = null)
    : Exception(message)
{
    /// <summary>The type, if nothing at all converts to it.</summary>
    public Type? Unconvertible { get; } = unconvertible;
}

/// <summary>From exceptions to outcomes.</summary>
internal static class Failures
{
    public static NativeOutcome Of(Exception thrown, Habits habits, Texts texts)
    {
        while (
            (thrown is TargetInvocationException || thrown is AggregateException)
            && thrown.InnerException != null
        )
        {
            thrown = thrown.InnerException;
        }
        var outcome = new NativeOutcome { Kind = OutcomeKind.Exception };
        if (thrown is ConversionException refusal)
        {
            outcome.Kind =
                refusal.Unconvertible == null ? OutcomeKind.Exception : OutcomeKind.NoConverter;
            outcome.Text = texts.Of(refusal.Unconvertible?.FullName ?? refusal.Message);
            return outcome;
        }
        var steering = thrown;
        outcome.Control = ControlOf(steering, texts);
        while (
            outcome.Control == 0 && habits.LooksInsideExceptions && steering.InnerException != null
        )
        {
            steering = steering.InnerException;
            outcome.Control = ControlOf(steering, texts);
        }
        // An exception that steers the run is meant. Any other unfolds to its type and trace.
        if (outcome.Control != 0)
        {
            outcome.Text = texts.Of(WordsOf(steering, () => steering.Message));
        }
        outcome.Detail = texts.Of(WordsOf(thrown, thrown.ToString));
        return outcome;
    }

    private static int ControlOf(Exception thrown, Texts texts)
    {
        var control = 0;
        for (var kind = thrown.GetType(); kind != null && control == 0; kind = kind.BaseType)
        {
            control = Native.slimwire_control_from_class_name(texts.Of(kind.Name));
        }
        return control;
    }

    /// <summary><c>Message</c> and <c>ToString</c> are a fixture's code, and may throw in
    /// turn.</summary>
    private static string WordsOf(Exception thrown, Func<string> read)
    {
        try
        {
            return read() ?? thrown.GetType().FullName;
        }
        catch (Exception)
        {
            return thrown.GetType().FullName;
        }
    }
}
