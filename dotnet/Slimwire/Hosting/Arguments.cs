using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>From Slim's arguments, and values that symbols keep, to typed parameters.</summary>
internal sealed unsafe class Arguments(Habits habits, Forms forms)
{
    private const int DepthLimit = 128;

    private static readonly List<Item> NoItems = [];

    private readonly ConcurrentDictionary<Type, Target> targets = [];
    private readonly Habits habits = habits;
    private readonly Forms forms = forms;

    public static List<Item> ItemsOf(Cursor list)
    {
        List<Item>? items = null;
        Item item;
        int result;
        while ((result = Native.slimwire_list_next(&list, &item)) != Code.End)
        {
            Native.Check(result);
            items ??= new List<Item>(2);
            items.Add(item);
        }
        return items ?? NoItems;
    }

    public Target TargetOf(Type type)
    {
        return targets.GetOrAdd(type, unknown => new Target(unknown, habits));
    }

    public object? Convert(Item item, Target target) => FromItem(item, target, 0);

    private object? FromItem(Item item, Target target, int depth)
    {
        if (item.Kind == ItemKind.Object)
        {
            var isDescribed = item.Text.Size != UIntPtr.Zero;
            if (target.Type == typeof(string) && isDescribed)
            {
                return item.Text.ToString();
            }
            return FromValue(Held.Of(item.Object).Value, target, depth);
        }
        if (item.Kind == ItemKind.Null)
        {
            return FromValue(null, target, depth);
        }
        var own = SlimConverters.ParserFor(target.Plain);
        if (item.Kind == ItemKind.List)
        {
            var isList = own == null && target.Collection != null;
            return isList
                ? CollectionOf(item, target, depth)
                : FromText(SpellList(item), target, depth);
        }
        if (own == null && target.TakesText)
        {
            return item.Text.ToString();
        }
        if (own == null && target.Parse == null && target.Collection != null)
        {
            return CollectionOf(item, target, depth);
        }
        var isNull = !target.TakesText && habits.MeansNull(item.Text, target);
        return isNull ? null : Parse(item.Text, target, own);
    }

    /// <summary><paramref name="own"/> is the user's converter for the type, or null.</summary>
    private static object? Parse(Text text, Target target, Func<string, object?>? own)
    {
        if (own == null && target.Parse == null)
        {
            throw new ConversionException("", target.Plain);
        }
        try
        {
            return own != null
                ? own(text.ToString())
                : target.Parse!(text) ?? throw Refusal(text.ToString(), target.Plain);
        }
        catch (Exception thrown) when (thrown is not ConversionException)
        {
            // Only a team's own code has more to say than that the text is wrong.
            var cause = thrown is TargetInvocationException ? thrown.InnerException : thrown;
            var isTeams = own != null || (cause != thrown && target.Plain.Namespace != "System");
            throw Refusal(text.ToString(), target.Plain, isTeams ? ": " + cause.Message : "");
        }
    }

    private static ConversionException Refusal(string text, Type type, string reason = "")
    {
        return new ConversionException($"Can't convert \"{text}\" to {type.Name}{reason}");
    }

    private object CollectionOf(Item item, Target target, int depth)
    {
        var collection = target.Collection!;
        var element = TargetOf(collection.Element);
        if (collection.Value != null)
        {
            return collection.Map(RowsOf(item, element, TargetOf(collection.Value), depth));
        }
        var pieces = item.Kind == ItemKind.Text ? habits.Split(item.Text) : null;
        if (pieces != null)
        {
            return collection.List(pieces.Select(piece => FromText(piece, element, Deeper(depth))));
        }
        var items = ItemsOf(ListIn(item));
        return collection.List(items.Select(inner => FromItem(inner, element, Deeper(depth))));
    }

    private static Cursor ListIn(Item item)
    {
        Cursor items;
        Native.Check(Native.slimwire_item_list(&item, &items));
        return items;
    }

    /// <summary>A value that a symbol keeps is passed itself if it fits, and else by its
    /// form.</summary>
    private object? FromValue(object? value, Target target, int depth)
    {
        if (
            value == null
            && habits.PassesPlainText
            && depth == 0
            && (target.TakesText || target.Parse != null)
        )
        {
            return FromText("", target, depth);
        }
        if (value == null ? target.TakesNull : target.Type.IsInstanceOfType(value))
        {
            return value;
        }
        if (value == null)
        {
            throw Refusal("null", target.Type);
        }
        if (target.Collection != null && value is not string)
        {
            return Refilled(value, target, depth);
        }
        var text =
            SlimConverters.ParserFor(target.Plain) == null
                ? forms.AsArgument(value)
                : forms.Of(value);
        return FromText(text.ToString(), target, depth);
    }

    /// <summary>The items of a kept collection, in one of another type.</summary>
    private object Refilled(object value, Target target, int depth)
    {
        var collection = target.Collection!;
        var element = TargetOf(collection.Element);
        if (collection.Value == null && value is IEnumerable items)
        {
            return collection.List(
                items.Cast<object>().Select(item => FromValue(item, element, Deeper(depth)))
            );
        }
        var entries = collection.Value == null ? null : Forms.EntriesOf(value);
        if (entries == null)
        {
            throw Refusal(forms.Of(value).ToString(), target.Type);
        }
        var values = TargetOf(collection.Value!);
        return collection.Map(
            entries.Select(entry => new DictionaryEntry(
                FromValue(entry.Key, element, Deeper(depth)),
                FromValue(entry.Value, values, Deeper(depth))
            ))
        );
    }

    private object? FromText(string text, Target target, int depth)
    {
        return Codec.With(texts => FromItem(new Item { Text = texts.Of(text) }, target, depth));
    }

    private List<DictionaryEntry> RowsOf(Item item, Target keys, Target values, int depth)
    {
        var rows = new List<DictionaryEntry>();
        Hash hash;
        Native.Check(Native.slimwire_hash_open(&hash, item.Text));
        fixed (byte* space = new byte[(int)item.Text.Size + 1])
        {
            Pair row;
            int result;
            while (
                (result = Native.slimwire_hash_next(&hash, space, item.Text.Size, &row, null))
                != Code.End
            )
            {
                Native.Check(result);
                var key = FromItem(new Item { Text = row.Key }, keys, Deeper(depth));
                var value = FromItem(new Item { Text = row.Value }, values, Deeper(depth));
                rows.Add(new DictionaryEntry(key, value));
            }
        }
        return rows;
    }

    private static int Deeper(int depth)
    {
        if (depth >= DepthLimit)
        {
            throw new ConversionException(
                $"The list is nested past the depth limit of {DepthLimit}"
            );
        }
        return depth + 1;
    }

    private static string SpellList(Item item)
    {
        return Native.ProduceText(
            (buffer, size, text, error) =>
            {
                var list = item;
                return Native.slimwire_item_text(&list, buffer, size, text, error);
            }
        );
    }
}
