using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using Slimwire.Interop;

namespace Slimwire.Hosting.FitSharp;

/// <summary>Arguments as fitSharp reads them: each type reads itself, in the current culture.</summary>
internal sealed class FitSharpArguments(
    Forms forms,
    FitSharpClasses classes,
    Dictionary<Type, FitSharpConverter> converters
) : Arguments(forms)
{
    private const string Markup = @"<(?!/?(table|tr|td)\b)(/|\p{L})[^>]*>";

    protected override Target Describe(Type type)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        if (Target.CoreKindOf(plain) == TypeKind.Text)
        {
            return new Target(type, TypeKind.Text, null);
        }
        return new Target(type, null, ParserOf(plain));
    }

    protected override object? Convert(Item item, Target target, int depth)
    {
        if (item.Kind == ItemKind.Null)
        {
            return FromValue(null, target, 0);
        }
        if (converters.TryGetValue(target.Type, out var converter))
        {
            return Parse(item, target, converter.Parse);
        }
        if (
            target.Kind == TypeKind.Text
            || (item.Kind == ItemKind.List && target.Collection is { Value: null })
        )
        {
            return base.Convert(item, target, depth);
        }
        if (target.Plain != target.Type && TextOf(item) is "" or "null")
        {
            return null;
        }
        if ((SlimConverters.ParserFor(target.Plain) ?? target.Parse) is { } parse)
        {
            return Parse(item, target, parse);
        }
        return target.Collection switch
        {
            null when converters.TryGetValue(target.Plain, out converter) => Parse(
                item,
                target,
                converter.Parse
            ),
            null => throw new RefusalException(item, target, TypeKind.Object),
            { Value: null } list => list.List(
                ((List<string>)Parse(item, target, FitSharpLists.Split)!).Select(piece =>
                    FromText(piece, TargetOf(list.Element), Deeper(depth))
                )
            ),
            _ => DictionaryOf(item, target, depth),
        };
    }

    /// <summary>A null symbol is empty text. Where no text converts, it stays null.</summary>
    protected override object? FromValue(object? value, Target target, int depth)
    {
        if (value != null)
        {
            return base.FromValue(value, target, depth);
        }
        var takesText =
            target.Kind == TypeKind.Text
            || target.Parse != null
            || converters.ContainsKey(target.Type);
        if (depth == 0 && takesText)
        {
            return FromText("", target, depth);
        }
        return target.TakesNull
            ? null
            : throw new RefusalException(
                new Item { Kind = ItemKind.Null },
                target,
                TypeKind.Converted
            );
    }

    /// <summary>The cells lose their markup, such as the link that the wiki made of an address.</summary>
    private object? DictionaryOf(Item item, Target target, int depth)
    {
        var html = Regex
            .Replace(TextOf(item), Markup, "", RegexOptions.IgnoreCase)
            .Replace("&nbsp;", " ")
            .Replace("&quot;", "\"")
            .Replace('\u00a0', ' ');
        html = Regex.Replace(Regex.Replace(html, "[\u201c\u201d]", "\""), "[\u2018\u2019]", "'");
        html = Regex.Replace(html, "(<td[^>]*>) +(</td>)", "$1$2", RegexOptions.IgnoreCase);
        using var texts = new Texts();
        var plain = new Item { Text = texts.Of(html) };
        var map = MapOf(plain, Ask(plain, target, TypeKind.Hash).Rows, target, depth);
        var hasRows = map is IEnumerable rows && rows.Cast<object>().Any();
        return hasRows
            ? map
            : throw new RefusalException(item, target, TypeKind.Hash, "it needs a row");
    }

    private Parser? ParserOf(Type type)
    {
        static CultureInfo culture() => CultureInfo.CurrentCulture;
        if (type == typeof(int))
        {
            return text => int.Parse(text, culture());
        }
        if (type == typeof(Type))
        {
            return text =>
                classes.Written(text) ?? throw new FormatException("no assembly has that type");
        }
        if (type.IsEnum)
        {
            return text => Enum.Parse(type, text, ignoreCase: true);
        }
        if (OwnParsers.IsFrameworkCollection(type))
        {
            return OwnParsers.ByParse(type);
        }
        return OwnParsers.ByParse(type)
            ?? OwnParsers.ByConstructor(type)
            ?? OwnParsers.ByParseInCulture(type, culture)
            ?? OwnParsers.ByConverter(type, culture);
    }
}
