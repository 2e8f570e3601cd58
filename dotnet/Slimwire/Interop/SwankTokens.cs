using System.Runtime.CompilerServices;

namespace Slimwire.Interop;

/// <summary>Converts between the native library's tokens and a tree of <see cref="SwankValue"/>.</summary>
internal sealed unsafe class SwankTokens
{
    private readonly SwankReader* reader;
    private readonly Text space;

    private SwankTokens(SwankReader* reader, Text space)
    {
        this.reader = reader;
        this.space = space;
    }

    public static SwankValue Read(Text payload)
    {
        SwankReader reader;
        var error = default(Error);
        var size = 2 * (int)payload.Size + 1;
        Native.Check(Native.slimwire_swank_open(&reader, payload, UIntPtr.Zero, &error), error);
        fixed (byte* space = new byte[size])
        {
            var tokens = new SwankTokens(&reader, new Text(space, size));
            return tokens.ValueFrom(tokens.Next());
        }
    }

    public static byte[] Write(SwankValue value, Texts texts)
    {
        using var writer = NativeObject.SwankWriter();
        Text frame;
        var error = default(Error);
        Write(value, writer, texts);
        Native.Check(Native.slimwire_swank_writer_finish(writer, &frame, &error), error);
        return frame.ToArray();
    }

    private SwankToken Next()
    {
        SwankToken token;
        var error = default(Error);
        Native.Check(
            Native.slimwire_swank_next(reader, space.Data, space.Size, &token, &error),
            error
        );
        return token;
    }

    private SwankValue ValueFrom(SwankToken token)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var text = token.Text.ToString();
        switch (token.Kind)
        {
            case SwankTokenKind.Open:
                return RestOfList();
            case SwankTokenKind.String:
                return text;
            case SwankTokenKind.Integer:
                return token.Integer;
            case SwankTokenKind.Keyword:
                return KeywordNamed(text);
            case SwankTokenKind.Symbol:
                var isNil = string.Equals(text, "nil", StringComparison.OrdinalIgnoreCase);
                return isNil ? SwankValue.List() : SwankValue.Symbol(text);
            case SwankTokenKind.Prefix:
                return SwankValue.Raw(text + ValueFrom(Next()).ToString());
            default:
                return SwankValue.Raw(text);
        }
    }

    /// <summary>A name with small letters was written between bars, and needs them
    /// again.</summary>
    private static SwankValue KeywordNamed(string name)
    {
        if (!name.Any(char.IsLower))
        {
            return SwankValue.Keyword(name.ToLowerInvariant());
        }
        return SwankValue.Raw($":|{name.Replace("\\", "\\\\").Replace("|", "\\|")}|");
    }

    private SwankValue RestOfList()
    {
        var items = new List<SwankValue>();
        SwankValue? tail = null;
        for (var token = Next(); token.Kind != SwankTokenKind.Close; token = Next())
        {
            if (token.Kind == SwankTokenKind.Dot)
            {
                tail = ValueFrom(Next());
            }
            else
            {
                items.Add(ValueFrom(token));
            }
        }
        return SwankValue.Dotted(items, tail);
    }

    private static void Write(SwankValue value, NativeObject writer, Texts texts)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (value.Kind != SwankKind.List)
        {
            var kind =
                value.Kind == SwankKind.String ? SwankTokenKind.String
                : value.Kind == SwankKind.Keyword ? SwankTokenKind.Keyword
                : SwankTokenKind.Raw;
            Put(writer, kind, texts.Of(value.Text));
            texts.Dispose();
            return;
        }
        Put(writer, SwankTokenKind.Open);
        foreach (var item in value.Items)
        {
            Write(item, writer, texts);
        }
        if (value.Tail != null)
        {
            Put(writer, SwankTokenKind.Dot);
            Write(value.Tail, writer, texts);
        }
        Put(writer, SwankTokenKind.Close);
    }

    private static void Put(NativeObject writer, SwankTokenKind kind, Text text = default)
    {
        var token = new SwankToken { Kind = kind, Text = text };
        Native.Check(Native.slimwire_swank_writer_token(writer, &token));
    }
}
