using Slimwire.Interop;

namespace Slimwire;

/// <summary>Input that cannot be read or written.</summary>
public sealed class SlimwireException : IOException
{
    internal SlimwireException(ErrorKind kind, long offset, long amount, Diagnosis? diagnosis)
        : base(MessageOf(kind, offset, amount, diagnosis))
    {
        Kind = kind;
        Offset = offset;
        Amount = amount;
        Diagnosis = diagnosis;
    }

    /// <summary>What went wrong.</summary>
    public ErrorKind Kind { get; }

    /// <summary>Where, in bytes: from the start of the stream for a reader, else of the input
    /// given.</summary>
    public long Offset { get; }

    /// <summary>The limit or the missing size that the kind speaks of, else 0.</summary>
    public long Amount { get; }

    /// <summary>The likely cause, or null.</summary>
    public Diagnosis? Diagnosis { get; }

    private static string MessageOf(ErrorKind kind, long offset, long amount, Diagnosis? diagnosis)
    {
        var limit = amount > 0 ? $" ({amount})" : "";
        var cause = diagnosis == null ? "" : $"; likely cause: {diagnosis}";
        return $"at byte {offset}: {Native.slimwire_result_text((int)kind)}{limit}{cause}";
    }
}
