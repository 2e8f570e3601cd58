using System.Globalization;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>What an s-expression is.</summary>
public enum SwankKind
{
    /// <summary>A list. <c>nil</c> is the empty one.</summary>
    List = 0,

    /// <summary>A string. Its text has no escapes.</summary>
    String = 1,

    /// <summary>A keyword. Its text is its name, in lower case when it was read, as Emacs needs
    /// it.</summary>
    Keyword = 2,

    /// <summary>Any other symbol, as it is written.</summary>
    Symbol = 3,

    /// <summary>An integer within 64 bits.</summary>
    Integer = 4,

    /// <summary>Anything else as it is written, such as <c>1.5d0</c> or <c>'x</c>.</summary>
    Raw = 5,
}

/// <summary>An s-expression of Swank. It never changes.</summary>
public sealed class SwankValue
{
    private SwankValue(
        SwankKind kind,
        string text,
        SwankValue[]? items = null,
        SwankValue? tail = null
    )
    {
        Kind = kind;
        Text = text ?? throw new ArgumentNullException(nameof(text));
        Items = items ?? [];
        Tail = tail;
    }

    /// <summary>What it is.</summary>
    public SwankKind Kind { get; }

    /// <summary>Its text, which is empty for a list. See <see cref="SwankKind"/>.</summary>
    public string Text { get; }

    /// <summary>The items, if this is a list.</summary>
    public IReadOnlyList<SwankValue> Items { get; }

    /// <summary>What follows the dot of a dotted list, or null.</summary>
    public SwankValue? Tail { get; }

    /// <summary>A string.</summary>
    public static implicit operator SwankValue(string text) => new(SwankKind.String, text);

    /// <summary>An integer.</summary>
    public static implicit operator SwankValue(long number)
    {
        return new SwankValue(SwankKind.Integer, number.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>A keyword, by its name without the colon.</summary>
    public static SwankValue Keyword(string name) => new(SwankKind.Keyword, name);

    /// <summary>A symbol as it is written, such as <c>swank:connection-info</c>.</summary>
    public static SwankValue Symbol(string text) => new(SwankKind.Symbol, text);

    /// <summary>One whole expression as it is written.</summary>
    public static SwankValue Raw(string text) => new(SwankKind.Raw, text);

    /// <summary>A list of these items.</summary>
    public static SwankValue List(params SwankValue[] items) => Dotted(items, null);

    /// <summary>A list with <paramref name="tail"/> after a dot.</summary>
    public static SwankValue Dotted(IEnumerable<SwankValue> items, SwankValue? tail)
    {
        return new SwankValue(
            SwankKind.List,
            "",
            items.Select(item => item ?? List()).ToArray(),
            tail
        );
    }

    /// <summary>Reads the first expression of a frame's payload.</summary>
    /// <exception cref="SlimwireException">It is not well formed.</exception>
    public static SwankValue Parse(byte[] payload) =>
        Codec.With(texts => SwankTokens.Read(texts.Of(payload)));

    /// <summary>Writes it as a frame, with a header.</summary>
    /// <exception cref="SlimwireException">A symbol or raw text is not one
    /// expression.</exception>
    public byte[] Encode() => Codec.With(texts => SwankTokens.Write(this, texts));

    /// <summary>As it is written on the wire.</summary>
    public override string ToString()
    {
        using var frames = new FrameReader(new System.IO.MemoryStream(Encode()), Framing.Swank);
        var text = System.Text.Encoding.UTF8.GetString(frames.Read()!.Payload);
        return text.Substring(0, text.Length - 1);
    }
}
