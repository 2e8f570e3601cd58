using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// Converts a call's arguments to the types of its parameters. The core decides each conversion, and this class turns
/// the core's result into a .NET value.
/// </summary>
internal unsafe class Arguments(Forms forms)
{
    private const int DepthLimit = 128;

    private readonly ConcurrentDictionary<Type, Target> targets = [];

    public static List<Item> ItemsOf(Cursor list)
    {
        var items = new List<Item>((int)Native.slimwire_list_count(&list));
        Item item;
        while (items.Count < items.Capacity && Native.slimwire_list_next(&list, &item) == Code.Ok)
        {
            items.Add(item);
        }
        return items;
    }

    public Target TargetOf(Type type) =>
        targets.TryGetValue(type, out var known) ? known : targets.GetOrAdd(type, Describe(type));

    /// <exception cref="RefusalException">An item does not convert.</exception>
    public object?[] For(Overload overload, List<Item> items)
    {
        var parameters = overload.Targets ??= Array.ConvertAll(overload.Parameters, TargetOf);
        var values = parameters.Length == 0 ? [] : new object?[parameters.Length];
        var index = 0;
        try
        {
            for (; index < values.Length - (overload.HasRest ? 1 : 0); index++)
            {
                values[index] =
                    index < items.Count
                        ? FromItem(items[index], parameters[index], 0)
                        : Type.Missing;
            }
            if (overload.HasRest)
            {
                values[index] = Rest(items.Skip(index).ToList(), parameters[index]);
            }
            return values;
        }
        catch (RefusalException refusal)
        {
            refusal.Position += index + 1;
            throw;
        }
    }

    public object? FromItem(Item item, Target target, int depth)
    {
        if (item.Kind != ItemKind.Object)
        {
            return Convert(item, target, depth);
        }
        var isDescribed = item.Text.Size != UIntPtr.Zero;
        return target.Type == typeof(string) && isDescribed
            ? item.Text.ToString()
            : FromValue(Held.Of(item.Object).Value, target, depth);
    }

    protected virtual Target Describe(Type type)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        if (Target.CoreKindOf(plain) is { } kind)
        {
            return new Target(type, kind, null);
        }
        if (Dates.ParserOf(plain) is { } date)
        {
            return new Target(type, TypeKind.Converted, date);
        }
        return new Target(type, null, OwnParsers.InInvariantCulture(plain));
    }

    protected virtual object? Convert(Item item, Target target, int depth)
    {
        var parse = SlimConverters.ParserFor(target.Plain);
        if (parse != null)
        {
            return Ask(item, target, TypeKind.Converted).IsNull != 0
                ? null
                : Parse(item, target, parse);
        }
        var kind = KindFor(item, target);
        var value = Ask(item, target, kind);
        return kind switch
        {
            _ when value.IsNull != 0 => null,
            TypeKind.Text => TextOf(item),
            TypeKind.Bool => value.Integer != 0,
            TypeKind.Char => (char)value.Integer,
            TypeKind.Integer when target.Plain == typeof(int) => (int)value.Integer,
            TypeKind.Integer => Narrowed(value.Integer, target),
            TypeKind.Unsigned => Narrowed((ulong)value.Integer, target),
            TypeKind.Float => Narrowed(value.Number, target),
            TypeKind.Enum => target.Members[(int)value.Integer],
            TypeKind.List when target.Plain.IsEnum => Flags(item, value.Items, target),
            TypeKind.List or TypeKind.NestedList => ListOf(ItemsOf(value.Items), target, depth),
            TypeKind.Hash => MapOf(item, value.Rows, target, depth),
            _ => Parse(
                item,
                target,
                target.Parse ?? throw new RefusalException(item, target, kind)
            ),
        };
    }

    /// <summary>Asks the core to convert an item.</summary>
    protected static Value Ask(Item item, Target target, TypeKind kind)
    {
        var wanted = target.As(kind, item.Kind);
        Value value;
        return Native.slimwire_convert(&item, &wanted, &value) == Code.Ok
            ? value
            : throw new RefusalException(item, target, kind);
    }

    protected static object? Parse(Item item, Target target, Parser parse)
    {
        try
        {
            return parse(TextOf(item));
        }
        catch (Exception thrown)
        {
            var cause = thrown is TargetInvocationException ? thrown.InnerException : thrown;
            throw new RefusalException(item, target, TypeKind.Converted, cause.Message);
        }
    }

    public static string TextOf(Item item) =>
        item.Kind == ItemKind.List ? TextOfList(item) : item.Text.ToString();

    protected object? FromText(
        string text,
        Target target,
        int depth,
        ItemKind kind = ItemKind.Text
    ) =>
        Codec.With(texts =>
            Convert(new Item { Text = texts.Of(text), Kind = kind }, target, depth)
        );

    /// <summary>A value that a symbol keeps is passed itself if it fits.</summary>
    protected virtual object? FromValue(object? value, Target target, int depth)
    {
        if (target.Type.IsInstanceOfType(value))
        {
            return value;
        }
        if (value == null)
        {
            return FromText("null", target, depth, ItemKind.Null);
        }
        if (
            target.Collection is { Value: { } valueType } map
            && Forms.EntriesOf(value) is { } entries
        )
        {
            object? part(object? kept, Type type) => FromValue(kept, TargetOf(type), Deeper(depth));
            return map.Map(
                entries.Select(entry => new DictionaryEntry(
                    part(entry.Key, map.Element),
                    part(entry.Value, valueType)
                ))
            );
        }
        if (target.Collection is { Value: null } list && Forms.HasItems(value))
        {
            var items = ((IEnumerable)value).Cast<object?>();
            return list.List(
                items.Select(item => FromValue(item, TargetOf(list.Element), Deeper(depth)))
            );
        }
        var kind = forms.ScalarText(value) == null ? ItemKind.Object : ItemKind.Text;
        return FromText(forms.AsArgument(value, target), target, depth, kind);
    }

    protected static int Deeper(int depth) =>
        depth < DepthLimit
            ? depth + 1
            : throw new MessageException(
                $"The list is nested past the depth limit of {DepthLimit}"
            );

    /// <summary>Some types are read in more than one way.</summary>
    private static TypeKind KindFor(Item item, Target target) =>
        target.Kind switch
        {
            TypeKind.Text when item.Kind == ItemKind.List && target.Collection != null =>
                TypeKind.List,
            TypeKind.Enum when IsFlags(target) && TextOf(item).Contains(',') => TypeKind.List,
            TypeKind.List
            or TypeKind.NestedList when item.Kind != ItemKind.List && target.Parse != null =>
                TypeKind.Inferred,
            _ => target.Kind,
        };

    private static bool IsFlags(Target target) => target.Plain.IsDefined(typeof(FlagsAttribute));

    private static object Narrowed(object number, Target target) =>
        System.Convert.ChangeType(number, target.Plain, CultureInfo.InvariantCulture);

    /// <summary>Each name has been checked before .NET combines them, since it takes numbers too.</summary>
    private static object Flags(Item whole, Cursor names, Target target)
    {
        var members = ItemsOf(names)
            .Select(name => target.Members[(int)Ask(name, target, TypeKind.Enum).Integer]);
        var combined = string.Join(", ", members);
        return combined == ""
            ? throw new RefusalException(whole, target, TypeKind.Enum)
            : Enum.Parse(target.Plain, combined);
    }

    private object ListOf(List<Item> items, Target target, int depth)
    {
        var element = TargetOf(target.Collection!.Element);
        return target.Collection.List(items.Select(item => FromItem(item, element, Deeper(depth))));
    }

    protected object? MapOf(Item item, Hash rows, Target target, int depth)
    {
        var map = target.Collection!;
        var entries = new List<DictionaryEntry>();
        fixed (byte* space = new byte[(int)item.Text.Size + 1])
        {
            Pair row;
            while (Native.slimwire_hash_next(&rows, space, item.Text.Size, &row, null) == Code.Ok)
            {
                var key = Convert(
                    new Item { Text = row.Key },
                    TargetOf(map.Element),
                    Deeper(depth)
                );
                var value = Convert(
                    new Item { Text = row.Value },
                    TargetOf(map.Value!),
                    Deeper(depth)
                );
                entries.Add(new DictionaryEntry(key, value));
            }
        }
        // Java reads text that is no table as an empty map. We do that only for a plain dictionary. Any other class may
        // have a notation of its own, as JsonObject has JSON.
        if (
            entries.Count > 0
            || map.IsPlain
            || TextOf(item).TrimStart().StartsWith("<table", StringComparison.Ordinal)
        )
        {
            return map.Map(entries);
        }
        return Parse(
            item,
            target,
            target.Parse ?? throw new RefusalException(item, target, TypeKind.Hash)
        );
    }

    /// <summary>The value of <c>params</c>: one cell that is a list, or else a cell for each item.</summary>
    private object? Rest(List<Item> items, Target target)
    {
        try
        {
            if (items.Count == 1)
            {
                return FromItem(items[0], target, 0);
            }
        }
        catch (RefusalException)
        {
            // It may still convert as the only item.
        }
        return ListOf(items, target, 0);
    }

    private static string TextOfList(Item item) =>
        Native.ProduceText(
            (buffer, size, text, error) =>
            {
                var list = item;
                return Native.slimwire_item_text(&list, buffer, size, text, error);
            }
        );
}
