using Slimwire.Interop;

namespace Slimwire;

/// <summary>Writes Slim messages to a stream, each in one write, and flushes it.</summary>
/// <remarks>A writer to <paramref name="stream"/>.</remarks>
public sealed class SlimWriter(Stream stream, Dialect dialect = Dialect.Utf16)
{
    private readonly Stream stream = stream ?? throw new ArgumentNullException(nameof(stream));
    private readonly Dialect dialect = dialect;

    /// <summary>Writes a list.</summary>
    public void Write(SlimItem list) => Send(Codec.Encode(list, dialect));

    /// <summary>Writes the greeting line.</summary>
    public void WriteGreeting(byte major = 0, byte minor = 5) =>
        Send(Codec.Write(dialect, writer => Native.slimwire_writer_greeting(writer, major, minor)));

    /// <summary>Writes the frame that ends a conversation.</summary>
    public void WriteBye() => Send(Codec.Write(dialect, Native.slimwire_writer_bye));

    private void Send(byte[] bytes)
    {
        stream.Write(bytes, 0, bytes.Length);
        stream.Flush();
    }
}
