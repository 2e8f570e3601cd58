using System.Text;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>One message of a Slim conversation.</summary>
public sealed class SlimMessage
{
    internal SlimMessage(MessageKind kind, SlimItem? list, string? text)
    {
        Kind = kind;
        List = list;
        Text = text;
    }

    /// <summary>What it is.</summary>
    public MessageKind Kind { get; }

    /// <summary>The list, or null if it is none.</summary>
    public SlimItem? List { get; }

    /// <summary>A greeting's version such as <c>0.5</c>, or a line of noise; else
    /// null.</summary>
    public string? Text { get; }
}

/// <summary>Reads Slim messages from a stream, which it leaves open.</summary>
/// <remarks>A reader of what FitNesse sends or, with <paramref name="fromServer"/>, of a
/// greeting and replies. A limit of 0 is the default.</remarks>
public sealed class SlimReader(
    Stream stream,
    bool fromServer = false,
    Dialect dialect = Dialect.Utf16,
    int maxMessage = 0,
    int maxDepth = 0
) : IDisposable
{
    private readonly FrameReader frames = new(
        stream,
        fromServer ? Framing.SlimFromServer : Framing.SlimFromClient,
        maxMessage
    );
    private readonly Dialect dialect = dialect;
    private readonly int maxDepth = maxDepth;

    /// <summary>The next message, or null at the end of the stream.</summary>
    /// <exception cref="SlimwireException">The stream is malformed, or ends inside a
    /// message.</exception>
    public SlimMessage? Read() => Parse(frames.Read());

    /// <summary>Like <see cref="Read"/>, without blocking.</summary>
    public async Task<SlimMessage?> ReadAsync(CancellationToken cancellation = default) =>
        Parse(await frames.ReadAsync(cancellation).ConfigureAwait(false));

    /// <summary>Frees the native framer.</summary>
    public void Dispose() => frames.Dispose();

    private unsafe SlimMessage? Parse(Frame? frame)
    {
        if (frame == null)
        {
            return null;
        }
        if (frame.Kind == FrameKind.Noise)
        {
            return new SlimMessage(MessageKind.Noise, null, Encoding.UTF8.GetString(frame.Payload));
        }
        fixed (byte* bytes = frame.Payload)
        {
            var payload = new Text(bytes, frame.Payload.Length);
            if (frame.Kind == FrameKind.Greeting)
            {
                byte major,
                    minor;
                Native.Check(
                    Native.slimwire_greeting_parse(payload, &major, &minor),
                    new Error { Offset = (ulong)frame.Offset }
                );
                return new SlimMessage(MessageKind.Greeting, null, $"{major}.{minor}");
            }
            if (Native.slimwire_is_bye(payload) != 0)
            {
                return new SlimMessage(MessageKind.Bye, null, null);
            }
        }
        return new SlimMessage(
            MessageKind.List,
            Codec.Decode(frame.Payload, dialect, maxDepth, frame.Offset),
            null
        );
    }
}
