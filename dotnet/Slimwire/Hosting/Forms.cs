using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using Slimwire.Interop;
using Field = System.Collections.Generic.KeyValuePair<object?, object?>;

namespace Slimwire.Hosting;

/// <summary>Walks a result, and describes its parts to the core, which writes the text for the page.</summary>
internal unsafe class Forms
{
    private const int DepthLimit = 128;
    private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance;

    private static readonly ConditionalWeakTable<object, object> Identities = new();
    private static int lastIdentity;

    /// <summary>Where a value stands in the result of a query.</summary>
    private enum Place
    {
        Elsewhere,
        Rows,
        Row,
        Pair,
    }

    /// <summary>The entries of a dictionary of any kind, or null for another value.</summary>
    public static IEnumerable<Field>? EntriesOf(object value)
    {
        if (value is IDictionary hash)
        {
            return hash.Keys.Cast<object>().Select(key => new Field(key, hash[key]));
        }
        if (
            value is IEnumerable entries and not IList
            && value.GetType().GetInterfaces().Any(IsDictionary)
        )
        {
            return entries
                .Cast<object>()
                .Select(entry => new Field(Read(entry, "Key"), Read(entry, "Value")));
        }
        return null;
    }

    public static bool HasItems(object value) =>
        value is IEnumerable and not (string or SlimItem { IsList: false })
        && EntriesOf(value) == null;

    public Nodes Of(object? value, bool isQuery = false)
    {
        var nodes = new Nodes();
        Add(value, nodes, isQuery ? Place.Rows : Place.Elsewhere, 0);
        return nodes;
    }

    /// <summary>Describes an object by its <c>ToString</c>, even if it is a collection.</summary>
    public Nodes OfObject(object value)
    {
        var nodes = new Nodes();
        AddObject(value, nodes);
        return nodes;
    }

    /// <summary>A kept value as the text that another type is read from.</summary>
    public virtual string AsArgument(object value, Target target) => Of(value).ToString();

    /// <summary>A kept value as it reads inside an argument.</summary>
    public virtual object? InsideArgument(object? value) => value;

    /// <summary>What the page shows of a member's result.</summary>
    public virtual object? Shown(object? result, Overload source, bool isKept) => result;

    /// <summary>
    /// What a symbol keeps of a result. An iterator is copied to a list, since its code would run again at each use.
    /// </summary>
    public virtual object? Kept(object? result) =>
        result is IEnumerable items && IsLazy(result.GetType())
            ? items.Cast<object>().ToList()
            : result;

    /// <summary>Null for a collection, and for an object that has only its <c>ToString</c>.</summary>
    public virtual string? ScalarText(object value) =>
        value switch
        {
            _ when SlimConverters.FormatterFor(value.GetType()) is { } format => format(value)
                ?? "null",
            string or char or SlimItem { IsList: false } => value.ToString(),
            bool flag => flag ? "true" : "false",
            _ => ValueText(value),
        };

    protected virtual string? ValueText(object value) =>
        value switch
        {
            int whole => whole.ToString(CultureInfo.InvariantCulture),
            float or double => FloatText(value),
            ValueType => Dates.TextOf(value)
                ?? (value as IFormattable)?.ToString(null, CultureInfo.InvariantCulture),
            _ => null,
        };

    protected static bool HasOwnText(Type type)
    {
        var author = type.GetMethod(nameof(ToString), Type.EmptyTypes).DeclaringType;
        return author != typeof(object) && author != typeof(ValueType);
    }

    protected virtual void AddObject(object value, Nodes nodes)
    {
        if (HasOwnText(value.GetType()))
        {
            nodes.Add(NodeKind.Text, text: value.ToString() ?? "");
            return;
        }
        var identity = (int)
            Identities.GetValue(value, _ => Interlocked.Increment(ref lastIdentity));
        nodes.Add(NodeKind.Object, identity, value.GetType().ToString());
    }

    private void Add(object? value, Nodes nodes, Place place, int depth)
    {
        if (depth > DepthLimit)
        {
            throw new MessageException(
                $"The result is nested past the depth limit of {DepthLimit}"
            );
        }
        if (value == null)
        {
            nodes.Add(NodeKind.Null);
        }
        else if (ScalarText(value) is { } text)
        {
            nodes.Add(NodeKind.Text, text: text);
        }
        else if (Collection.IsMemory(value.GetType()))
        {
            var array = value.GetType().GetMethod("ToArray").Invoke(value, null);
            Add(array is char[] letters ? new string(letters) : array, nodes, place, depth);
        }
        else if (ItemsOf(value, place)?.ToList() is { } items)
        {
            var inner = place is Place.Rows or Place.Row ? place + 1 : Place.Elsewhere;
            nodes.Add(NodeKind.List, items.Count);
            items.ForEach(item => Add(item, nodes, inner, depth + 1));
        }
        else if (
            (EntriesOf(value) ?? (place == Place.Row ? FieldsOf(value) : null))?.ToList() is
            { } fields
        )
        {
            nodes.Add(NodeKind.Map, fields.Count);
            foreach (var part in fields.SelectMany(field => new[] { field.Key, field.Value }))
            {
                Add(part, nodes, Place.Elsewhere, depth + 1);
            }
        }
        else
        {
            AddObject(value, nodes);
        }
    }

    /// <summary>A query's pair may also be a <c>KeyValuePair</c> or a tuple.</summary>
    private static IEnumerable<object?>? ItemsOf(object value, Place place)
    {
        if (HasItems(value))
        {
            return ((IEnumerable)value).Cast<object?>();
        }
        var isPair =
            place == Place.Pair
            && value is not IEnumerable
            && value.GetType().GenericTypeArguments.Length == 2;
        return isPair ? FieldsOf(value).Select(field => field.Value) : null;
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

    private static string FloatText(object number) =>
        Native.ProduceText(
            (buffer, size, text, error) =>
                number is float single
                    ? Native.slimwire_format_single(single, buffer, size, text, error)
                    : Native.slimwire_format_float((double)number, buffer, size, text, error)
        );

    private static bool IsLazy(Type type) =>
        typeof(IEnumerator).IsAssignableFrom(type)
        || type.IsDefined(typeof(CompilerGeneratedAttribute), false)
        || type.Namespace?.StartsWith("System.Linq", StringComparison.Ordinal) == true;

    private static bool IsDictionary(Type type)
    {
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        return definition == typeof(IDictionary<,>) || definition == typeof(IReadOnlyDictionary<,>);
    }

    private static object Read(object entry, string property) =>
        entry.GetType().GetProperty(property).GetValue(entry);
}
