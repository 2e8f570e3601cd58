using System.Collections.Concurrent;
using Slimwire.Hosting;

namespace Slimwire;

/// <summary>How your own types are read from a page and written to it.</summary>
public static class SlimConverters
{
    private static readonly ConcurrentDictionary<Type, Parser> Parsers = [];
    private static readonly ConcurrentDictionary<Type, Func<object, string>> Formatters = [];
    private static volatile bool hasAny;

    /// <summary>
    /// Converts parameters of type <typeparamref name="T"/> by <paramref name="parse"/>, and
    /// results that are one by <paramref name="format"/>, in lists and hashes too. Either may
    /// be null, to convert that way as usual. A symbol still keeps the value itself.
    /// </summary>
    public static void Register<T>(Func<string, T>? parse, Func<T, string>? format)
    {
        Remove<T>();
        if (parse != null)
        {
            Parsers[typeof(T)] = text => parse(text);
        }
        if (format != null)
        {
            Formatters[typeof(T)] = value => format((T)value);
        }
        hasAny = true;
    }

    /// <summary>Converts <typeparamref name="T"/> as usual again.</summary>
    public static void Remove<T>()
    {
        Parsers.TryRemove(typeof(T), out _);
        Formatters.TryRemove(typeof(T), out _);
    }

    internal static Parser? ParserFor(Type type) =>
        hasAny && Parsers.TryGetValue(type, out var parse) ? parse : null;

    /// <summary>That of the type, of its nearest base class, or of an interface.</summary>
    internal static Func<object, string>? FormatterFor(Type type)
    {
        if (!hasAny)
        {
            return null;
        }
        for (var kind = type; kind != null; kind = kind.BaseType)
        {
            if (Formatters.TryGetValue(kind, out var format))
            {
                return format;
            }
        }
        return Formatters.FirstOrDefault(known => known.Key.IsAssignableFrom(type)).Value;
    }
}
