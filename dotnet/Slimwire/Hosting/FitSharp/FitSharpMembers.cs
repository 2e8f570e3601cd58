using System.Collections.Concurrent;
using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting.FitSharp;

/// <summary>
/// The members that fitSharp can call, in its order: public before non-public, and methods before properties and
/// fields.
/// </summary>
internal sealed unsafe class FitSharpMembers(Type type, FitSharpClasses classes)
    : Members(type, Naming.FitSharp, OverloadsOf(type))
{
    private const BindingFlags Hidden = Public ^ BindingFlags.Public | BindingFlags.NonPublic;
    private const string ExtensionMark = ".in.";
    private const string GenericMark = ".of.";

    /// <summary>For each method, those of its name and its number of parameters.</summary>
    private readonly ConcurrentDictionary<Overload, Overload[]> namesakes = [];

    /// <summary>fitSharp converts for the first overload, and then lets .NET choose by the values.</summary>
    public override Overload ByValues(Overload chosen, object?[] values)
    {
        var rivals = values.Length == 0 ? [] : namesakes.GetOrAdd(chosen, NamesakesOf);
        if (rivals.Length < 2 || values.Contains(Type.Missing))
        {
            return chosen;
        }
        var types = values
            .Select((value, index) => value?.GetType() ?? chosen.Parameters[index])
            .ToArray();
        try
        {
            var methods = Array.ConvertAll(rivals, rival => (MethodBase)rival.Method!);
            var best = Type.DefaultBinder.SelectMethod(Public | Hidden, methods, types, null);
            return rivals.FirstOrDefault(rival => rival.Method == best) ?? chosen;
        }
        catch (AmbiguousMatchException)
        {
            return chosen;
        }
    }

    /// <summary>fitSharp tries only the first overload, whether or not the arguments convert.</summary>
    protected override Overload[] Choose(Request* request, int count)
    {
        var name = request->Name.ToString();
        if (request->Kind != RequestKind.Construct && Marked(ref name) is { } marked)
        {
            using var texts = new Texts();
            var unmarked = *request with { Name = texts.Of(name) };
            return new MemberTable(marked, Naming.FitSharp).Choose(&unmarked).Take(1).ToArray();
        }
        var found = base.Choose(request, count).AsEnumerable();
        var mayBeIndexer = request->Kind == RequestKind.Invoke && count == 0;
        return (mayBeIndexer ? found.Concat(Indexers(name)) : found).Take(1).ToArray();
    }

    private static IEnumerable<Overload> OverloadsOf(Type type)
    {
        var hidden = type.GetConstructors(BindingFlags.NonPublic | BindingFlags.Instance);
        var constructors = AsWritten(type.GetConstructors()).Concat(AsWritten(hidden));
        return constructors
            .Select(Overload.Of)
            .Concat(OverloadsOf(type, Public))
            .Concat(OverloadsOf(type, Hidden))
            .Concat(
                InterfaceDefaults(type)
                    .Where(method => IsCallable(type, method))
                    .Select(Overload.OnPage)
            );
    }

    private static IEnumerable<Overload> OverloadsOf(Type type, BindingFlags flags)
    {
        var accessors = AsWritten(type.GetProperties(flags))
            .Where(property => property.GetIndexParameters().Length == 0)
            .SelectMany(property => property.GetAccessors(true));
        return AsWritten(type.GetMethods(flags))
            .Where(method => IsCallable(type, method))
            .Select(Overload.Of)
            .Concat(accessors.Where(accessor => IsCallable(type, accessor)).Select(Overload.OnPage))
            .Concat(
                AsWritten(type.GetFields(flags))
                    .Where(field => field.Name[0] != '<')
                    .SelectMany(AccessorsOf)
            );
    }

    private static Overload[] AccessorsOf(FieldInfo field)
    {
        object? assign(object? target, object?[] values)
        {
            field.SetValue(target, values[0]);
            return null;
        }
        return
        [
            new(field.Name, [], field.FieldType, (target, _) => field.GetValue(target))
            {
                IsProperty = true,
                IsStatic = field.IsStatic,
            },
            new(field.Name, [field.FieldType], typeof(void), assign) { IsStatic = field.IsStatic },
        ];
    }

    private static Overload[] NamesakesOf(Overload chosen)
    {
        if (chosen.Method is not { IsGenericMethod: false } method || chosen.IsProperty)
        {
            return [];
        }
        return method
            .DeclaringType.GetMethods(Public | Hidden)
            .Where(other => other.Name == method.Name && !other.ContainsGenericParameters)
            .Where(other => other.GetParameters().Length == chosen.Parameters.Length)
            .Select(other => other == method ? chosen : Overload.Of(other))
            .ToArray();
    }

    /// <summary>An indexer with a string parameter answers any name that no other member has.</summary>
    private IEnumerable<Overload> Indexers(string name)
    {
        var key = string.Concat(name.Where(letter => char.IsLetterOrDigit(letter) || letter == '_'))
            .ToLowerInvariant();
        return AsWritten(
                Type.GetMethods(Public | Hidden).Where(method => method.Name == "get_Item")
            )
            .Where(method => Overload.Of(method).Parameters.SequenceEqual([typeof(string)]))
            .Select(method => new Overload(
                name,
                [],
                method.ReturnType,
                (target, _) => method.Invoke(target, [key])
            ));
    }

    /// <summary><c>name.of.Type</c> is a generic method, and <c>name.in.Class</c> an extension.
    /// Null for any other name. The marks are taken off the name.</summary>
    private IEnumerable<Overload>? Marked(ref string name)
    {
        var extension = TakeType(ref name, ExtensionMark);
        var generics = new List<Type>();
        while (TakeType(ref name, GenericMark) is { } next)
        {
            generics.Insert(0, next);
        }
        if (extension == null && generics.Count == 0)
        {
            return null;
        }
        var methods = AsWritten((extension ?? Type).GetMethods(Public | Hidden))
            .Where(method => method.GetGenericArguments().Length == generics.Count)
            .SelectMany(method => Closed(method, generics));
        return extension == null
            ? methods.Select(Overload.Of)
            : methods.Where(Extends).Select(AsExtension);
    }

    /// <summary>Nothing if the types break the method's constraints.</summary>
    private static MethodInfo[] Closed(MethodInfo method, List<Type> generics)
    {
        try
        {
            return [generics.Count == 0 ? method : method.MakeGenericMethod(generics.ToArray())];
        }
        catch (ArgumentException)
        {
            return [];
        }
    }

    private Type? TakeType(ref string name, string mark)
    {
        var at = name.LastIndexOf(mark, StringComparison.OrdinalIgnoreCase);
        var type = at > 0 ? classes.Written(name.Substring(at + mark.Length)) : null;
        name = type == null ? name : name.Substring(0, at);
        return type;
    }

    private bool Extends(MethodInfo method) =>
        method.IsStatic
        && method.GetParameters().FirstOrDefault()?.ParameterType.IsAssignableFrom(Type) == true;

    private static Overload AsExtension(MethodInfo method) =>
        new(
            method.Name,
            Overload.Of(method).Parameters.Skip(1).ToArray(),
            method.ReturnType,
            (target, values) => method.Invoke(null, [target, .. values])
        );
}
