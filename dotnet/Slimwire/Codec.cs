using System.Runtime.CompilerServices;
using System.Text;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>Whole messages from and to bytes. A list crosses to native code in one call,
/// however many items it has.</summary>
public static unsafe class Codec
{
    private const int LargestKeptTape = 1 << 18;

    [ThreadStatic]
    private static Token[]? keptTape;

    static Codec() => NativeLoader.Prepare();

    /// <summary>Reads a frame's payload as a list. A <paramref name="maxDepth"/> of 0 means
    /// 128.</summary> <exception cref="SlimwireException">It is not a well-formed
    /// list.</exception>
    public static SlimItem Decode(
        byte[] payload,
        Dialect dialect = Dialect.Utf16,
        int maxDepth = 0
    ) => Decode(payload, dialect, maxDepth, 0);

    /// <summary>The frame of a list. A lone surrogate becomes U+FFFD.</summary>
    public static byte[] Encode(SlimItem list, Dialect dialect = Dialect.Utf16) =>
        Write(dialect, writer => WriteTree(writer, list));

    /// <summary>Why the message at the start of <paramref name="bytes"/> cannot be read; null
    /// if it can.</summary>
    public static Diagnosis? Diagnose(byte[] bytes, Dialect dialect = Dialect.Utf16) =>
        With(texts => Diagnosis.Of(texts.Of(bytes), dialect));

    /// <summary>A Swank frame around exactly these bytes.</summary>
    public static byte[] EncodeSwank(byte[] payload) =>
        With(texts =>
            Native.Produce(
                (buffer, size, text, error) =>
                    Native.slimwire_swank_frame(texts.Of(payload), buffer, size, text, error)
            )
        );

    /// <summary>A SkillBridge frame around exactly these bytes.</summary>
    public static byte[] EncodeSkillBridge(byte[] payload) =>
        With(texts =>
            Native.Produce(
                (buffer, size, text, error) =>
                {
                    var message = new SkillBridgeMessage
                    {
                        Text = texts.Of(payload),
                        Kind = SkillBridgeKind.Raw,
                    };
                    return Native.slimwire_skillbridge_write(
                        &message,
                        0,
                        buffer,
                        size,
                        text,
                        error
                    );
                }
            )
        );

    /// <summary>A Prococol message. A line break in its name or in a key is refused.</summary>
    public static byte[] EncodePrococol(
        string name,
        IEnumerable<KeyValuePair<string, string>> fields
    )
    {
        var pairs = fields.ToList();
        return With(texts =>
            Native.Produce(
                (buffer, size, text, error) =>
                    Native.slimwire_prococol_write(
                        texts.Of(name),
                        texts.Of(pairs),
                        (UIntPtr)pairs.Count,
                        buffer,
                        size,
                        text,
                        error
                    )
            )
        );
    }

    internal static T With<T>(Func<Texts, T> work)
    {
        using var texts = new Texts();
        return work(texts);
    }

    internal static SlimItem Decode(byte[] payload, Dialect dialect, int maxDepth, long offset)
    {
        var capacity = payload.Length / 8;
        var tape = keptTape != null && keptTape.Length >= capacity ? keptTape : new Token[capacity];
        if (capacity <= LargestKeptTape)
        {
            keptTape = tape;
        }
        fixed (byte* bytes = payload)
        fixed (Token* tokens = tape)
        {
            UIntPtr used;
            Error error;
            var kind = (ErrorKind)
                Native.slimwire_tape_read(
                    new Text(bytes, payload.Length),
                    dialect,
                    (UIntPtr)checked((uint)maxDepth),
                    0,
                    tokens,
                    (UIntPtr)capacity,
                    &used,
                    &error
                );
            if (kind != Code.Ok)
            {
                throw new SlimwireException(
                    kind,
                    offset + (long)error.Offset,
                    (long)error.Amount,
                    Diagnose(payload, dialect)
                );
            }
            return new TreeBuilder(bytes, tokens, (int)used).Build();
        }
    }

    /// <summary>Gives <paramref name="write"/> a new native writer, and returns the bytes that it wrote.</summary>
    internal static byte[] Write(Dialect dialect, Func<NativeObject, int> write)
    {
        using var writer = NativeObject.Writer(dialect);
        Text bytes;
        var error = default(Error);
        Native.Check(write(writer));
        Native.Check(Native.slimwire_writer_finish(writer, &bytes, &error), error);
        return bytes.ToArray();
    }

    internal static int WriteTree(NativeObject writer, SlimItem list)
    {
        if (list?.IsList != true)
        {
            throw new ArgumentException("A message is a list, not text.", nameof(list));
        }
        var shape = new List<uint>();
        var joined = new StringBuilder();
        Flatten(list, shape, joined);
        fixed (uint* entries = shape.ToArray())
        fixed (char* units = joined.ToString())
        {
            return Native.slimwire_writer_shaped(
                writer,
                entries,
                (UIntPtr)shape.Count,
                units,
                (UIntPtr)joined.Length
            );
        }
    }

    private static void Flatten(SlimItem item, List<uint> shape, StringBuilder joined)
    {
        shape.Add(item.IsList ? Shape.List + (uint)item.Count : (uint)item.Text!.Length);
        joined.Append(item.Text);
        if (item.IsList)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
        for (var index = 0; index < item.Count; index++)
        {
            Flatten(item[index], shape, joined);
        }
    }
}
