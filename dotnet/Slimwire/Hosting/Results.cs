using System.Collections;
using System.Runtime.CompilerServices;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>From results to outcomes.</summary>
internal sealed class Results(Habits habits, Forms forms)
{
    private readonly Habits habits = habits;
    private readonly Forms forms = forms;

    public NativeOutcome For(Purpose purpose, object? value, Texts texts)
    {
        if (purpose == Purpose.Keep)
        {
            return Kept(value, texts, isNew: true);
        }
        if (value == null)
        {
            return new NativeOutcome { Kind = OutcomeKind.Null };
        }
        return Shown(purpose == Purpose.Rows ? forms.OfRows(value) : forms.Of(value), texts);
    }

    /// <summary>A value as a symbol keeps it: itself, unless it is only text.</summary>
    public NativeOutcome Kept(object? value, Texts texts, bool isNew)
    {
        if (value == null && !habits.PassesPlainText)
        {
            return new NativeOutcome { Kind = OutcomeKind.Null };
        }
        if (value is string || value is SlimItem)
        {
            return Shown(forms.Of(value), texts);
        }
        if (value is IEnumerable items && IsLazy(value.GetType()))
        {
            value = items.Cast<object>().ToList();
        }
        return Held.Result(value, isNew);
    }

    public NativeOutcome Described(Held held, Texts texts)
    {
        if (!held.IsResult)
        {
            return Text(held.Value!.ToString() ?? "", texts);
        }
        var isNew = held.IsNew;
        held.IsNew = false;
        return Shown(isNew ? forms.Of(held.Value) : forms.AsArgument(held.Value), texts);
    }

    public static NativeOutcome Text(string text, Texts texts) =>
        new() { Kind = OutcomeKind.Text, Text = texts.Of(text) };

    private static NativeOutcome Shown(SlimItem item, Texts texts)
    {
        if (!item.IsList)
        {
            return Text(item.Text!, texts);
        }
        var wire = Codec.Write(
            Dialect.Utf16,
            writer => Codec.WriteTree(writer, item),
            listOnly: true
        );
        return new NativeOutcome { Kind = OutcomeKind.List, Text = texts.Of(wire) };
    }

    /// <summary>Whether it is a query or an iterator, whose code would run again at each
    /// use.</summary>
    private static bool IsLazy(Type type) =>
        typeof(IEnumerator).IsAssignableFrom(type)
        || type.IsDefined(typeof(CompilerGeneratedAttribute), false)
        || type.Namespace?.StartsWith("System.Linq", StringComparison.Ordinal) == true;
}
