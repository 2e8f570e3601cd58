using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// The ways in which a type can parse itself from text. Each method returns null if the type lacks that way.
/// </summary>
internal static class OwnParsers
{
    private const BindingFlags Statics =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.FlattenHierarchy;

    /// <summary>For Java's habits.</summary>
    public static Parser? InInvariantCulture(Type type)
    {
        static CultureInfo culture() => CultureInfo.InvariantCulture;
        var byParse = ByParseInCulture(type, culture) ?? ByParse(type);
        if (IsFrameworkCollection(type))
        {
            return byParse;
        }
        var parse = ByConverter(type, culture) ?? byParse ?? ByConstructor(type);
        return type == typeof(decimal) ? text => IsBlank(text) ? 0m : parse!(text) : parse;
    }

    /// <summary>The string constructor of such a class takes a name or the like, and not its items.</summary>
    public static bool IsFrameworkCollection(Type type) =>
        Collection.Of(type) != null
        && (type.IsInterface || typeof(ICollection).IsAssignableFrom(type));

    private static bool IsBlank(string text) =>
        Codec.With(texts => Native.slimwire_is_blank(texts.Of(text))) != 0;

    public static Parser? ByParse(Type type)
    {
        var parse = ParseMethod(type, typeof(string));
        if (parse == null)
        {
            return null;
        }
        return text => parse.Invoke(null, [text]);
    }

    /// <summary>The method of <c>IParsable</c>.</summary>
    public static Parser? ByParseInCulture(Type type, Func<CultureInfo> culture)
    {
        var parse = ParseMethod(type, typeof(string), typeof(IFormatProvider));
        if (parse == null)
        {
            return null;
        }
        return text => parse.Invoke(null, [text, culture()]);
    }

    public static Parser? ByConstructor(Type type)
    {
        var flags = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;
        var make = type.GetConstructors(flags)
            .FirstOrDefault(found => Takes(found, typeof(string)));
        if (make == null || type.IsAbstract)
        {
            return null;
        }
        return text => make.Invoke([text]);
    }

    public static Parser? ByConverter(Type type, Func<CultureInfo> culture)
    {
        var converter = TypeDescriptor.GetConverter(type);
        if (type.IsInterface || !converter.CanConvertFrom(typeof(string)))
        {
            return null;
        }
        return text => converter.ConvertFromString(null, culture(), text);
    }

    /// <summary>An explicit implementation has its interface's name before its own.</summary>
    private static MethodInfo ParseMethod(Type type, params Type[] parameters)
    {
        return type.GetMethods(Statics)
            .Where(method => method.Name.Split('.').Last() == "Parse")
            .Where(method => method.ReturnType == type && !method.ContainsGenericParameters)
            .FirstOrDefault(method => Takes(method, parameters));
    }

    /// <summary>Whether these are exactly its parameters, optional ones too.</summary>
    private static bool Takes(MethodBase method, params Type[] parameters)
    {
        return method
            .GetParameters()
            .Select(found => found.ParameterType)
            .SequenceEqual(parameters);
    }
}
