using System.Collections;
using System.Globalization;
using Slimwire.Interop;

namespace Slimwire.Hosting.FitSharp;

/// <summary>Results as fitSharp writes them: each type writes itself, in the current culture.</summary>
internal sealed class FitSharpForms(Dictionary<Type, FitSharpConverter> converters) : Forms
{
    /// <summary>fitSharp goes by the declared type for a property, a field or a null.</summary>
    public override object? Shown(object? result, Overload source, bool isKept)
    {
        var type = source.IsProperty || result == null ? source.ReturnType : result.GetType();
        if (converters.TryGetValue(type, out var converter))
        {
            return Final(converter.Compose(result) ?? "null");
        }
        return result switch
        {
            null when typeof(IList).IsAssignableFrom(type) => Array.Empty<object>(),
            bool when type != typeof(bool) => Final(result.ToString()),
            IEnumerable and not string when isKept && !IsCollection(result) => Final(
                result.ToString()
            ),
            not null when converters.ContainsKey(result.GetType()) => Final(result.ToString()),
            _ => result,
        };
    }

    /// <summary>A query is not run, so a later call can still refine it.</summary>
    public override object? Kept(object? result) => result;

    public override object? InsideArgument(object? value) =>
        value != null && IsCollection(value) ? value : Final(value?.ToString());

    public override string AsArgument(object value, Target target) =>
        IsCollection(value) || SlimConverters.ParserFor(target.Plain) != null
            ? base.AsArgument(value, target)
            : value.ToString() ?? "";

    public override string? ScalarText(object value) =>
        converters.TryGetValue(value.GetType(), out var converter)
            ? converter.Compose(value) ?? "null"
            : base.ScalarText(value);

    protected override string? ValueText(object value)
    {
        var type = value.GetType();
        if (value is IList or SlimItem || Collection.IsMemory(type) || EntriesOf(value) != null)
        {
            return null;
        }
        if (value is IEnumerable)
        {
            // fitSharp shows only the type's name for a set or a query. No page relies on that, so we show the items.
            var showsItems =
                !HasOwnText(type) && type.GetInterfaces().Any(face => face.Name == "IEnumerable`1");
            return showsItems ? null : value.ToString();
        }
        return value is IFormattable
            ? Dates.TextWithSeconds(value, CultureInfo.CurrentCulture) ?? value.ToString()
            : null;
    }

    /// <summary>Pages expect the name of a class that has no text of its own.</summary>
    protected override void AddObject(object value, Nodes nodes) =>
        nodes.Add(NodeKind.Text, text: value.ToString() ?? "");

    /// <summary>Text that no converter changes again.</summary>
    private static SlimItem Final(string? text) => SlimItem.FromText(text ?? "");

    /// <summary>Whether its items are there already, so that reading them runs no query.</summary>
    private static bool IsCollection(object value) =>
        value is ICollection or SlimItem
        || value.GetType().GetInterfaces().Any(face => face.Name == "ICollection`1");
}
