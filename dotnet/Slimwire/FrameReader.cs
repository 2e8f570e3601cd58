using Slimwire.Interop;

namespace Slimwire;

/// <summary>One whole frame. Its payload has not been checked yet.</summary>
public sealed class Frame
{
    internal Frame(NativeFrame frame)
    {
        Kind = frame.Kind;
        Payload = frame.Payload.ToArray();
        Start = (long)frame.Start;
        Offset = (long)frame.Offset;
    }

    /// <summary>What it is.</summary>
    public FrameKind Kind { get; }

    /// <summary>The bytes, without the length in front or the line end after.</summary>
    public byte[] Payload { get; }

    /// <summary>Where the frame starts in the stream.</summary>
    public long Start { get; }

    /// <summary>Where the payload starts in the stream.</summary>
    public long Offset { get; }
}

/// <summary>Cuts a stream of any of the protocols into frames, however its reads are split. It
/// leaves the stream open.</summary>
/// <remarks>A reader of <paramref name="stream"/>. A <paramref name="maxMessage"/> of 0
/// means 256 MiB.</remarks>
public sealed class FrameReader(Stream stream, Framing framing, int maxMessage = 0) : IDisposable
{
    private readonly Stream stream = stream ?? throw new ArgumentNullException(nameof(stream));
    private readonly NativeObject framer = NativeObject.Framer(framing, maxMessage);
    private readonly byte[] buffer = new byte[1 << 16];
    private int start,
        end;
    private bool ended;

    /// <summary>The next frame, or null at the end of the stream.</summary>
    /// <exception cref="SlimwireException">The stream is malformed, or ends inside a
    /// message.</exception>
    public Frame? Read()
    {
        Frame? frame;
        while (!Take(out frame))
        {
            Arrived(stream.Read(buffer, 0, buffer.Length));
        }
        return frame;
    }

    /// <summary>Like <see cref="Read"/>, without blocking.</summary>
    public async Task<Frame?> ReadAsync(CancellationToken cancellation = default)
    {
        Frame? frame;
        while (!Take(out frame))
        {
            Arrived(
                await stream.ReadAsync(buffer, 0, buffer.Length, cancellation).ConfigureAwait(false)
            );
        }
        return frame;
    }

    /// <summary>Frees the native framer.</summary>
    public void Dispose() => framer.Dispose();

    private void Arrived(int count)
    {
        start = 0;
        end =
            count <= buffer.Length
                ? count
                : throw new IOException("The stream read more than it was asked for.");
        ended = count <= 0;
    }

    private unsafe bool Take(out Frame? frame)
    {
        NativeFrame found;
        var error = default(Error);
        // The frame may borrow the buffer, so it is copied while that is pinned.
        fixed (byte* bytes = buffer)
        {
            var chunk = new Text(bytes + start, end - start);
            var result = ended
                ? Native.slimwire_framer_finish(framer, &found, &error)
                : Native.slimwire_framer_feed(framer, &chunk, &found, &error);
            start = end - (int)chunk.Size;
            if (result != Code.NeedMore && result != Code.End)
            {
                Native.Check(result, error);
            }
            frame = result == Code.Ok ? new Frame(found) : null;
            GC.KeepAlive(this);
            return result != Code.NeedMore;
        }
    }
}
