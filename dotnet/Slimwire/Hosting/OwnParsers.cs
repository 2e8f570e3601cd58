using System.ComponentModel;
using System.Globalization;
using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>The ways in which a type may make itself from text. Each gives null if the type
/// lacks that way.</summary>
internal static class OwnParsers
{
    private const BindingFlags Statics =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Static
        | BindingFlags.FlattenHierarchy;

    public static Parser? ByParse(Type type)
    {
        var parse = ParseMethod(type, typeof(string));
        if (parse == null)
        {
            return null;
        }
        return text => parse.Invoke(null, [text.ToString()]);
    }

    /// <summary>The method of <c>IParsable</c>.</summary>
    public static Parser? ByParseInCulture(Type type, Func<CultureInfo> culture)
    {
        var parse = ParseMethod(type, typeof(string), typeof(IFormatProvider));
        if (parse == null)
        {
            return null;
        }
        return text => parse.Invoke(null, [text.ToString(), culture()]);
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
        return text => make.Invoke([text.ToString()]);
    }

    public static Parser? ByConverter(Type type, Func<CultureInfo> culture)
    {
        var converter = TypeDescriptor.GetConverter(type);
        if (type.IsInterface || !converter.CanConvertFrom(typeof(string)))
        {
            return null;
        }
        return text => converter.ConvertFromString(null, culture(), text.ToString());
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
