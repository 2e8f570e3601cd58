using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// Turns a fixture's result into an outcome. Anything but a scalar goes straight into the slot instead.
/// </summary>
internal sealed class Results(Forms forms)
{
    public NativeOutcome For(
        Purpose purpose,
        object? value,
        Overload source,
        IntPtr slot,
        Texts texts
    )
    {
        if (purpose == Purpose.Keep)
        {
            return Kept(value, source, texts);
        }
        return Show(
            forms.Shown(value, source, isKept: false),
            purpose == Purpose.Rows,
            slot,
            texts
        );
    }

    /// <summary>A value as a symbol keeps it: itself, unless it is only text or null.</summary>
    public NativeOutcome Kept(object? value, Overload? source, Texts texts)
    {
        var isPlain = value is null or string or SlimItem { IsList: false };
        if (!isPlain || (source != null && forms.Shown(value, source, isKept: true) != value))
        {
            return new Held(forms.Kept(value)) { Source = source }.Issue();
        }
        return Show(value, isQuery: false, IntPtr.Zero, texts);
    }

    public NativeOutcome Described(Held held, IntPtr slot, Texts texts)
    {
        if (held.IsFixture)
        {
            forms.OfObject(held.Value!).Report(slot);
            return default;
        }
        var source = held.Source;
        held.Source = null;
        var shown =
            source == null
                ? forms.InsideArgument(held.Value)
                : forms.Shown(held.Value, source, isKept: true);
        return Show(shown, isQuery: false, slot, texts);
    }

    public static NativeOutcome Text(string text, Texts texts) =>
        new() { Kind = OutcomeKind.Text, Text = texts.Of(text) };

    private NativeOutcome Show(object? value, bool isQuery, IntPtr slot, Texts texts)
    {
        if (value == null)
        {
            return new NativeOutcome { Kind = OutcomeKind.Null };
        }
        if (forms.ScalarText(value) is { } text)
        {
            return Text(text, texts);
        }
        forms.Of(value, isQuery).Report(slot);
        return default;
    }
}
