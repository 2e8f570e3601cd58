using System.Collections.Concurrent;
using System.Reflection;
using System.Text;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>What can be called on one type. Each name is looked up once.</summary>
internal abstract class Members(Type type)
{
    protected const BindingFlags Public =
        BindingFlags.Public
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.FlattenHierarchy;

    private readonly ConcurrentDictionary<string, Lookup> known = [];

    /// <summary>By a hash of the name's bytes, so that most calls make no string of
    /// it.</summary>
    private readonly Lookup[] recent = new Lookup[128];
    private readonly PropertyInfo? adapted = type.GetInterfaces()
        .FirstOrDefault(face => face.FullName == "fitSharp.Machine.Model.DomainAdapter")
        ?.GetProperty("SystemUnderTest");

    public Type Type { get; } = type;

    public byte[] TypeName { get; } = Encoding.UTF8.GetBytes(type.FullName);

    /// <summary>The constructors to try for so many arguments, in order.</summary>
    public abstract Overload[] Constructors(int count);

    /// <summary>What to try for a name and so many arguments, in order.</summary>
    public Overload[] Named(Text name, int count)
    {
        var place = (name.Hash() + (uint)count) % recent.Length;
        var lookup = recent[place];
        if (lookup == null || lookup.Count != count || !name.Is(lookup.Name))
        {
            lookup = LookUp(name, count);
            recent[place] = lookup;
        }
        return lookup.Found;
    }

    /// <summary>What the object wraps, if it is one of fitSharp's
    /// <c>DomainAdapter</c>s.</summary>
    public object? AdaptedBy(object target) => adapted?.GetValue(target);

    public virtual object? SystemUnderTestOf(object target) => null;

    /// <summary>Each public method with its parameters' types, a line each.</summary>
    public string List()
    {
        var lines = PublicMethods().Select(method => NameOnPage(method) + new Overload(method));
        return string.Join("\n", lines.Distinct().OrderBy(line => line, StringComparer.Ordinal));
    }

    protected abstract IEnumerable<Overload> Find(string name, int count);

    /// <summary>Its own, and those that its interfaces have a body for.</summary>
    protected IEnumerable<MethodInfo> PublicMethods()
    {
        var defaults = Type.GetInterfaces()
            .SelectMany(face => face.GetMethods())
            .Where(method => !method.IsAbstract && !method.IsStatic);
        return Type.GetMethods(Public)
            .Concat(defaults)
            .Where(method => method.DeclaringType != typeof(object))
            .Where(method => !method.ContainsGenericParameters && !IsHidden(method));
    }

    /// <summary>Whether it belongs to a property that a derived class hides with
    /// <c>new</c>.</summary>
    protected bool IsHidden(MethodInfo method)
    {
        if (!IsAccessor(method, "get_") && !IsAccessor(method, "set_"))
        {
            return false;
        }
        var declared =
            BindingFlags.Public
            | BindingFlags.Instance
            | BindingFlags.Static
            | BindingFlags.DeclaredOnly;
        for (var type = Type; type.IsSubclassOf(method.DeclaringType); type = type.BaseType)
        {
            if (type.GetMember(method.Name.Substring(4), declared).Any(Hides))
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>A property <c>Name</c> serves as the methods <c>Name</c> and
    /// <c>SetName</c>.</summary>
    protected static string NameOnPage(MethodInfo method)
    {
        if (IsAccessor(method, "set_"))
        {
            return "Set" + char.ToUpperInvariant(method.Name[4]) + method.Name.Substring(5);
        }
        return IsAccessor(method, "get_") ? method.Name.Substring(4) : method.Name;
    }

    /// <summary>How many classes the member's own derives from.</summary>
    protected static int Depth(MemberInfo member)
    {
        var depth = 0;
        for (var type = member.DeclaringType.BaseType; type != null; type = type.BaseType)
        {
            depth++;
        }
        return depth;
    }

    private static bool IsAccessor(MethodInfo method, string prefix)
    {
        return method.IsSpecialName && method.Name.StartsWith(prefix, StringComparison.Ordinal);
    }

    /// <summary>An override does not hide, and neither does an indexer.</summary>
    private static bool Hides(MemberInfo member)
    {
        if (member is not PropertyInfo property)
        {
            return member is FieldInfo;
        }
        var accessor = property.GetAccessors(true)[0];
        return property.GetIndexParameters().Length == 0
            && accessor.GetBaseDefinition().DeclaringType == accessor.DeclaringType;
    }

    private Lookup LookUp(Text name, int count)
    {
        return known.GetOrAdd(
            $"{count} {name}",
            key => new Lookup(name.ToArray(), count, Find(name.ToString(), count).ToArray())
        );
    }

    private sealed record Lookup(byte[] Name, int Count, Overload[] Found);
}
