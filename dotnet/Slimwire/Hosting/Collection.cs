using System.Collections;
using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>
/// A type of list or map, and how to construct it. A type is recognised by its interfaces, constructors and factories,
/// so this covers immutable and frozen collections and a team's own.
/// </summary>
internal sealed class Collection
{
    /// <summary>The list or dictionary in which the items are gathered.</summary>
    private readonly Type plain;
    private readonly Func<object, object>? finish;

    private Collection(Type type, Type[] parts)
    {
        Element = parts[0];
        Value = parts.Length > 1 ? parts[1] : null;
        plain = (Value == null ? typeof(List<>) : typeof(Dictionary<,>)).MakeGenericType(parts);
        IsPlain = type.IsAssignableFrom(plain);
        finish =
            AsItIs(type) ?? ByFactory(type, parts) ?? ByConstructor(type) ?? ByAdding(type, parts);
    }

    /// <summary>A list's items or a map's keys.</summary>
    public Type Element { get; }

    /// <summary>A map's values; null for a list.</summary>
    public Type? Value { get; }

    /// <summary>Whether a <c>List</c> or a <c>Dictionary</c> will do for it.</summary>
    public bool IsPlain { get; }

    /// <summary>Null if the type is no collection, or none that can be made.</summary>
    public static Collection? Of(Type type)
    {
        var parts = type == typeof(string) ? null : PartsOf(type);
        var collection = parts == null ? null : new Collection(type, parts);
        return collection?.finish == null ? null : collection;
    }

    public static bool IsMemory(Type type)
    {
        return type.Name == "ReadOnlyMemory`1" || type.Name == "Memory`1";
    }

    public object List(IEnumerable<object?> items)
    {
        var list = (IList)Activator.CreateInstance(plain);
        foreach (var item in items)
        {
            list.Add(item);
        }
        return finish!(list);
    }

    public object Map(IEnumerable<DictionaryEntry> entries)
    {
        var map = (IDictionary)Activator.CreateInstance(plain);
        foreach (var entry in entries)
        {
            map[entry.Key] = entry.Value;
        }
        return finish!(map);
    }

    private static Type[]? PartsOf(Type type)
    {
        if (IsMemory(type))
        {
            return type.GenericTypeArguments;
        }
        var faces = type.GetInterfaces().Concat(new[] { type }).Where(face => face.IsGenericType);
        Type[]? argumentsOf(Type definition) =>
            faces
                .FirstOrDefault(face => face.GetGenericTypeDefinition() == definition)
                ?.GenericTypeArguments;
        var parts =
            argumentsOf(typeof(IDictionary<,>)) ?? argumentsOf(typeof(IReadOnlyDictionary<,>));
        if (parts != null || typeof(IDictionary).IsAssignableFrom(type))
        {
            return parts ?? [typeof(object), typeof(object)];
        }
        var isList = type == typeof(object) || typeof(IEnumerable).IsAssignableFrom(type);
        return isList ? argumentsOf(typeof(IEnumerable<>)) ?? [typeof(object)] : null;
    }

    /// <summary>Gives what has been gathered as this type, if that takes no more than a copy
    /// into an array or a set.</summary>
    private Func<object, object>? AsItIs(Type type)
    {
        if (type.IsAssignableFrom(plain))
        {
            return gathered => gathered;
        }
        if (Value != null)
        {
            return null;
        }
        if (type.IsAssignableFrom(Element.MakeArrayType()))
        {
            var toArray = plain.GetMethod("ToArray");
            return gathered => toArray.Invoke(gathered, null);
        }
        var set = typeof(HashSet<>).MakeGenericType(Element);
        if (type.IsAssignableFrom(set))
        {
            return gathered => Activator.CreateInstance(set, gathered);
        }
        return null;
    }

    /// <summary>
    /// Finds a static factory, such as <c>ImmutableList.CreateRange</c> for an <c>IImmutableList</c>, or
    /// <c>FrozenSet.ToFrozenSet</c> for a <c>FrozenSet</c>.
    /// </summary>
    private Func<object, object>? ByFactory(Type type, Type[] parts)
    {
        var name = type.Name.Split('`')[0].Substring(type.IsInterface ? 1 : 0);
        var factory = type.Assembly.GetType($"{type.Namespace}.{name}".TrimStart('.'));
        var names = new[] { "CreateRange", "Create", "To" + name };
        var methods = (factory?.GetMethods(BindingFlags.Public | BindingFlags.Static) ?? [])
            .Where(method => names.Contains(method.Name))
            .Where(method => method.GetGenericArguments().Length == parts.Length)
            .Select(method => method.MakeGenericMethod(parts))
            .Where(method => type.IsAssignableFrom(method.ReturnType));
        return ByFirstOf(methods, (method, values) => method.Invoke(null, values));
    }

    private Func<object, object>? ByConstructor(Type type)
    {
        var constructors = type.IsAbstract ? [] : type.GetConstructors();
        return ByFirstOf(constructors, (constructor, values) => constructor.Invoke(values));
    }

    /// <summary>The first that takes all the items as one argument, and needs no
    /// other.</summary>
    private Func<object, object>? ByFirstOf<T>(
        IEnumerable<T> makers,
        Func<T, object[], object> make
    )
        where T : MethodBase
    {
        foreach (var maker in makers)
        {
            var parameters = maker.GetParameters();
            var first = parameters.FirstOrDefault()?.ParameterType;
            var takesAll = first != null && first != Element && first != typeof(object);
            var pass = takesAll ? AsItIs(first!) : null;
            if (pass != null && parameters.Skip(1).All(other => other.IsOptional))
            {
                var others = parameters.Skip(1).Select(other => Type.Missing);
                return gathered => make(maker, new[] { pass(gathered) }.Concat(others).ToArray());
            }
        }
        return null;
    }

    private static Func<object, object>? ByAdding(Type type, Type[] parts)
    {
        var add = type.GetMethod("Add", parts);
        if (add == null || type.IsAbstract || type.GetConstructor(Type.EmptyTypes) == null)
        {
            return null;
        }
        return gathered =>
        {
            var made = Activator.CreateInstance(type);
            var map = gathered as IDictionary;
            foreach (var item in map?.Keys ?? (ICollection)gathered)
            {
                add.Invoke(made, map == null ? [item] : [item, map[item]]);
            }
            return made;
        };
    }
}
