using System.Reflection;

namespace Slimwire.Hosting.FitSharp;

/// <summary>
/// Any member, by a loose name. As in fitSharp the first with so many parameters is called,
/// whether or not the arguments convert: public before hidden, and methods and accessors before
/// properties and fields.
/// </summary>
internal sealed class FitSharpMembers(Type type, FitSharpClasses classes) : Members(type)
{
    private const BindingFlags Hidden = Public ^ BindingFlags.Public | BindingFlags.NonPublic;
    private const string ExtensionMark = ".in.";
    private const string GenericMark = ".of.";

    private readonly FitSharpClasses classes = classes;

    public override Overload[] Constructors(int count)
    {
        var hidden = Type.GetConstructors(BindingFlags.NonPublic | BindingFlags.Instance);
        var all = AsWritten(Type.GetConstructors()).Concat(AsWritten(hidden));
        return Best(all.Select(constructor => new Overload(constructor)), count).ToArray();
    }

    protected override IEnumerable<Overload> Find(string name, int count)
    {
        var marked = Marked(name);
        if (marked != null)
        {
            return Best(marked, count);
        }
        var letters = name.Where(letter => char.IsLetterOrDigit(letter) || letter == '_');
        var key = new string(letters.ToArray()).ToLowerInvariant();
        var defaults = PublicMethods()
            .Where(method => method.DeclaringType.IsInterface)
            .Where(method => Matches(key, NameOnPage(method)))
            .Select(method => new Overload(method));
        return Best(
            Matching(key, Public)
                .Concat(Matching(key, Hidden))
                .Concat(Indexers(key))
                .Concat(defaults),
            count
        );
    }

    /// <summary>fitSharp needs exactly so many parameters. Failing that, optional ones and
    /// <c>params</c> count.</summary>
    private static IEnumerable<Overload> Best(IEnumerable<Overload> overloads, int count)
    {
        return overloads
            .Where(overload => overload.Takes(count))
            .OrderBy(overload => overload.Parameters.Length != count)
            .Take(1);
    }

    private static IEnumerable<T> AsWritten<T>(IEnumerable<T> members)
        where T : MemberInfo
    {
        return members
            .OrderByDescending(member => Depth(member))
            .ThenBy(member => member.MetadataToken);
    }

    /// <summary><c>getX</c> and <c>setX</c> also name a plain <c>X</c>.</summary>
    private static bool Matches(string key, string member)
    {
        var sought = key.Replace("_", "");
        var name = member.Replace("_", "").ToLowerInvariant();
        return sought == name || sought == "get" + name || sought == "set" + name;
    }

    private IEnumerable<Overload> Matching(string key, BindingFlags flags)
    {
        var methods = Type.GetMethods(flags).Where(method => Matches(key, method.Name));
        foreach (var method in AsWritten(methods))
        {
            if (!method.ContainsGenericParameters && !IsHidden(method))
            {
                yield return new Overload(method);
            }
        }
        var properties = Type.GetProperties(flags).Where(property => Matches(key, property.Name));
        foreach (var property in AsWritten(properties))
        {
            var accessors =
                property.GetIndexParameters().Length == 0 ? property.GetAccessors(true) : [];
            foreach (var accessor in accessors.Where(accessor => !IsHidden(accessor)))
            {
                yield return new Overload(accessor);
            }
        }
        foreach (
            var field in AsWritten(Type.GetFields(flags).Where(field => Matches(key, field.Name)))
        )
        {
            yield return new Overload(
                Type.EmptyTypes,
                field.FieldType,
                (target, values) => field.GetValue(target)
            );
            yield return new Overload(
                [field.FieldType],
                typeof(void),
                (target, values) =>
                {
                    field.SetValue(target, values[0]);
                    return null;
                }
            );
        }
    }

    /// <summary>An indexer by text answers any question that nothing else does.</summary>
    private IEnumerable<Overload> Indexers(string key)
    {
        return AsWritten(
                Type.GetMethods(Public | Hidden).Where(method => method.Name == "get_Item")
            )
            .Where(method =>
                new Overload(method).Parameters.SequenceEqual(new[] { typeof(string) })
            )
            .Select(method => new Overload(
                Type.EmptyTypes,
                method.ReturnType,
                (target, values) => method.Invoke(target, [key])
            ));
    }

    /// <summary><c>name.of.Type</c> is a generic method, and <c>name.in.Class</c> an extension.
    /// Null for any other name.</summary>
    private IEnumerable<Overload>? Marked(string name)
    {
        var extension = TakeType(ref name, ExtensionMark);
        var generics = new List<Type>();
        for (Type? next; (next = TakeType(ref name, GenericMark)) != null;)
        {
            generics.Insert(0, next);
        }
        if (extension == null && generics.Count == 0)
        {
            return null;
        }
        var methods = AsWritten((extension ?? Type).GetMethods(Public | Hidden))
            .Where(method => Matches(name.ToLowerInvariant(), method.Name))
            .Where(method => method.GetGenericArguments().Length == generics.Count)
            .Select(method =>
                generics.Count == 0 ? method : method.MakeGenericMethod(generics.ToArray())
            );
        if (extension == null)
        {
            return methods.Select(method => new Overload(method));
        }
        return methods.Where(Extends).Select(AsExtension);
    }

    private Type? TakeType(ref string name, string mark)
    {
        var at = name.LastIndexOf(mark, StringComparison.OrdinalIgnoreCase);
        var type = at > 0 ? classes.Written(name.Substring(at + mark.Length)) : null;
        name = type == null ? name : name.Substring(0, at);
        return type;
    }

    private bool Extends(MethodInfo method)
    {
        return method.IsStatic
            && method.GetParameters().FirstOrDefault()?.ParameterType.IsAssignableFrom(Type)
                == true;
    }

    private static Overload AsExtension(MethodInfo method)
    {
        return new Overload(
            new Overload(method).Parameters.Skip(1).ToArray(),
            method.ReturnType,
            (target, values) => method.Invoke(null, new[] { target }.Concat(values).ToArray())
        );
    }
}
