using System.Text;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>Why a Slim message cannot be read.</summary>
public sealed class Diagnosis
{
    private Diagnosis(Cause cause, string text, Dialect? dialect)
    {
        Cause = cause;
        Text = text;
        Dialect = dialect;
    }

    /// <summary>The likely cause.</summary>
    public Cause Cause { get; }

    /// <summary>The cause in plain words.</summary>
    public string Text { get; }

    /// <summary>The dialect that would read the message, or null.</summary>
    public Dialect? Dialect { get; }

    /// <summary>The same as <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal static unsafe Diagnosis? Of(Text bytes, Dialect dialect)
    {
        NativeDiagnosis found;
        Native.Check(Native.slimwire_diagnose(bytes, dialect, &found));
        if (found.Cause == 0)
        {
            return null;
        }
        var words = Native.Produce(
            (buffer, size, text, error) =>
                Native.slimwire_diagnose_text(bytes, dialect, buffer, size, text, error)
        );
        Dialect named;
        var namesOne = Native.slimwire_diagnose_dialect(bytes, dialect, &named) == Code.Ok;
        var knownDialect = namesOne ? named : default(Dialect?);
        return new Diagnosis(found.Cause, Encoding.UTF8.GetString(words), knownDialect);
    }
}
