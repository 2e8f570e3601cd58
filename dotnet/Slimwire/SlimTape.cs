using System.Runtime.CompilerServices;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>Locates every item of a list, and copies none. Use one for many messages: each read
/// ends the views of the read before. It is not for two threads at once.</summary>
/// <remarks>A <paramref name="maxDepth"/> of 0 means 128.</remarks>
public sealed unsafe class SlimTape(Dialect dialect = Dialect.Utf16, int maxDepth = 0)
{
    private readonly Dialect dialect = dialect;
    private readonly UIntPtr maxDepth = (UIntPtr)checked((uint)maxDepth);
    private Token[] tokens = [];

    /// <summary>Counts the reads, so that a view can tell when it is out of date.</summary>
    private int generation;

    static SlimTape() => NativeLoader.Prepare();

    /// <summary>How many items were read at any depth, with the whole list.</summary>
    public int Count { get; private set; }

    internal ArraySegment<byte> Payload { get; private set; }

    /// <summary>One of those. A list comes before its items, so the whole is first.</summary>
    public SlimView this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if ((uint)index >= (uint)Count)
            {
                ThrowNoSuchItem(nameof(index));
            }
            return new SlimView(this, index, generation);
        }
    }

    /// <summary>Reads a frame's payload as a list. The views borrow its bytes.</summary>
    /// <exception cref="SlimwireException">It is not a well-formed list.</exception>
    public SlimView Decode(ArraySegment<byte> payload) => Decode(payload, 0);

    /// <summary>Reads the list in the frame at the start of <paramref name="bytes"/>, and gives
    /// the frame's size too.</summary>
    /// <exception cref="SlimwireException">It is malformed or cut off, or is no
    /// list.</exception>
    public SlimView DecodeFrame(ArraySegment<byte> bytes, out int size)
    {
        NativeFrame frame;
        var error = default(Error);
        using (var framer = NativeObject.Framer(Framing.SlimFromClient, 0))
        {
            fixed (byte* array = bytes.Array)
            {
                var rest = new Text(array + bytes.Offset, bytes.Count);
                var result = Native.slimwire_framer_feed(framer, &rest, &frame, &error);
                if (result == Code.NeedMore)
                {
                    throw new SlimwireException(ErrorKind.CutOff, bytes.Count, 0, null);
                }
                Native.Check(result, error);
                size = bytes.Count - (int)rest.Size;
            }
        }
        var start = (int)frame.Offset;
        return Decode(
            new ArraySegment<byte>(bytes.Array, bytes.Offset + start, size - start),
            start
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ref Token TokenAt(int index, int generationOfView)
    {
        if (generationOfView != generation)
        {
            ThrowEnded();
        }
        return ref tokens[index];
    }

    // A method that throws is not inlined, so the two above leave that to these.
    private static void ThrowNoSuchItem(string name) => throw new ArgumentOutOfRangeException(name);

    private static void ThrowEnded()
    {
        throw new InvalidOperationException("This view ended when its tape read another message.");
    }

    private SlimView Decode(ArraySegment<byte> payload, int offset)
    {
        generation++;
        Count = 0;
        Payload = payload;
        if (tokens.Length < payload.Count / 8)
        {
            tokens = new Token[payload.Count / 8];
        }
        fixed (byte* array = payload.Array)
        fixed (Token* room = tokens)
        {
            UIntPtr used;
            Error error;
            var text = new Text(array + payload.Offset, payload.Count);
            var kind = (ErrorKind)
                Native.slimwire_tape_read(
                    text,
                    dialect,
                    maxDepth,
                    0,
                    room,
                    (UIntPtr)tokens.Length,
                    &used,
                    &error
                );
            if (kind != Code.Ok)
            {
                throw new SlimwireException(
                    kind,
                    offset + (long)error.Offset,
                    (long)error.Amount,
                    Diagnosis.Of(text, dialect)
                );
            }
            Count = (int)used;
        }
        return this[0];
    }
}
