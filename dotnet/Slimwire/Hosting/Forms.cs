using System.Collections;
using System.Reflection;
using Slimwire.Interop;
using Field = System.Collections.Generic.KeyValuePair<object, object>;

namespace Slimwire.Hosting;

/// <summary>A value as the page shows it.</summary>
internal sealed unsafe class Forms(Habits habits)
{
    private const int DepthLimit = 128;
    private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;

    private readonly Habits habits = habits;

    public SlimItem Of(object? value) => Of(value, 0);

    /// <summary>A kept value, as an argument that is text gets it.</summary>
    public SlimItem AsArgument(object? value)
    {
        if (habits.PassesPlainText && (value is not IEnumerable || ScalarText(value) != null))
        {
            return value?.ToString() ?? "";
        }
        return Of(value);
    }

    /// <summary>The result of a query. A row may be a list of pairs, a map or a plain
    /// object.</summary>
    public SlimItem OfRows(object? value) => IsList(value) ? ListOf(value!, OfRow) : Of(value);

    /// <summary>The entries of a dictionary of any kind, or null for another value.</summary>
    public static IEnumerable<Field>? EntriesOf(object value)
    {
        if (value is IDictionary hash)
        {
            return hash.Keys.Cast<object>().Select(key => new Field(key, hash[key]));
        }
        if (
            value is IEnumerable entries
            && value is not IList
            && value.GetType().GetInterfaces().Any(IsDictionary)
        )
        {
            return entries
                .Cast<object>()
                .Select(entry => new Field(Read(entry, "Key"), Read(entry, "Value")));
        }
        return null;
    }

    private SlimItem Of(object? value, int depth)
    {
        if (depth > DepthLimit)
        {
            throw new ConversionException(
                $"The result is nested past the depth limit of {DepthLimit}"
            );
        }
        if (value == null || value is SlimItem)
        {
            return (SlimItem?)value ?? SlimItem.FromText(null);
        }
        var text = ScalarText(value);
        if (text != null)
        {
            return text;
        }
        if (Collection.IsMemory(value.GetType()))
        {
            var array = value.GetType().GetMethod("ToArray").Invoke(value, null);
            return array is char[] letters ? new string(letters) : Of(array, depth);
        }
        var entries = EntriesOf(value);
        if (entries != null)
        {
            return Table(entries, depth, asQueryRow: false);
        }
        return value is IEnumerable
            ? ListOf(value, item => Of(item, depth + 1))
            : value.ToString() ?? "";
    }

    /// <summary>Null for a collection, and for an object that has only its
    /// <c>ToString</c>.</summary>
    public string? ScalarText(object value)
    {
        var format = SlimConverters.FormatterFor(value.GetType());
        if (format != null)
        {
            return format(value) ?? "null";
        }
        if (value is string || value is char)
        {
            return value.ToString();
        }
        if (value is bool flag)
        {
            return flag ? "true" : "false";
        }
        return habits.ScalarText(value);
    }

    private SlimItem OfRow(object? row)
    {
        if (row == null || row is SlimItem || ScalarText(row) != null)
        {
            return Of(row);
        }
        return IsList(row)
            ? ListOf(row, OfPair)
            : Table(EntriesOf(row) ?? FieldsOf(row), 1, asQueryRow: true);
    }

    /// <summary>A list of two, a <c>KeyValuePair</c> or a tuple.</summary>
    private SlimItem OfPair(object pair)
    {
        var type = pair?.GetType();
        var isTwoFields = type?.GenericTypeArguments.Length == 2 && pair is not IEnumerable;
        return isTwoFields
            ? SlimItem.List(FieldsOf(pair!).Select(field => Of(field.Value, 2)).ToArray())
            : Of(pair, 2);
    }

    private static IEnumerable<Field> FieldsOf(object plain)
    {
        var type = plain.GetType();
        var properties = type.GetProperties(Public)
            .Where(property => property.GetGetMethod()?.GetParameters().Length == 0)
            .Select(property => new Field(property.Name, property.GetValue(plain)));
        return properties.Concat(
            type.GetFields(Public).Select(field => new Field(field.Name, field.GetValue(plain)))
        );
    }

    private string Table(IEnumerable<Field> fields, int depth, bool asQueryRow)
    {
        string textOf(object cell) => Of(cell, depth + 1).ToString();
        var rows = fields
            .Select(field => new KeyValuePair<string, string>(
                textOf(field.Key),
                textOf(field.Value)
            ))
            .ToList();
        using var texts = new Texts();
        var pairs = texts.Of(rows);
        var count = (UIntPtr)rows.Count;
        if (asQueryRow)
        {
            return Native.ProduceText(
                (buffer, size, text, error) =>
                    Native.slimwire_format_query_row(pairs, count, buffer, size, text, error)
            );
        }
        return Native.ProduceText(
            (buffer, size, text, error) =>
                Native.slimwire_format_hash(pairs, count, buffer, size, text, error)
        );
    }

    private bool IsList(object? value) =>
        value is IEnumerable
        && value is not SlimItem
        && ScalarText(value) == null
        && EntriesOf(value) == null;

    private static SlimItem ListOf(object items, Func<object, SlimItem> form) =>
        new(null, ((IEnumerable)items).Cast<object>().Select(form).ToArray());

    private static bool IsDictionary(Type type)
    {
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        return definition == typeof(IDictionary<,>) || definition == typeof(IReadOnlyDictionary<,>);
    }

    private static object Read(object entry, string property) =>
        entry.GetType().GetProperty(property).GetValue(entry);
}
