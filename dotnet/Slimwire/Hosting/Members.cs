using System.Collections.Concurrent;
using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>What can be called on one type. The core chooses among these, and a choice that does
/// not depend on the arguments is remembered.</summary>
internal abstract unsafe class Members(Type type, Naming naming, IEnumerable<Overload> overloads)
{
    protected const BindingFlags Public =
        BindingFlags.Public
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.FlattenHierarchy;

    private readonly MemberTable table = new(overloads, naming);
    private readonly ConcurrentDictionary<string, Choice> known = [];

    /// <summary>
    /// Recent choices, indexed by a hash of the name's bytes, so that most calls need no string for the name.
    /// </summary>
    private readonly Choice?[] recent = new Choice[128];
    private readonly PropertyInfo? adapted = type.GetInterfaces()
        .FirstOrDefault(face => face.FullName == "fitSharp.Machine.Model.DomainAdapter")
        ?.GetProperty("SystemUnderTest");

    public Type Type { get; } = type;

    public Text TypeName { get; } = Texts.Permanent(type.FullName);

    /// <summary>The overloads to try for a request, in order.</summary>
    public Overload[] For(Request* request, int count)
    {
        if (request->Kind != RequestKind.Invoke)
        {
            return Choose(request, count);
        }
        var place = (request->Name.Hash() + (uint)count) % recent.Length;
        var choice = recent[place];
        if (choice == null || choice.Count != count || !request->Name.Is(choice.Name))
        {
            choice = Remember(request, count);
            recent[place] = choice;
        }
        return choice.Found.Length <= 1 ? choice.Found : Choose(request, count);
    }

    /// <summary>What the object wraps, if it is one of fitSharp's <c>DomainAdapter</c>s.</summary>
    public object? AdaptedBy(object target) => adapted?.GetValue(target);

    public virtual object? SystemUnderTestOf(object target) => null;

    /// <summary>What to call, now that the arguments have been converted for one overload.</summary>
    public virtual Overload ByValues(Overload chosen, object?[] values) => chosen;

    public string List() => table.List();

    /// <summary>Forgets the choices, since names may have come to mean something else.</summary>
    public void Forget()
    {
        known.Clear();
        Array.Clear(recent, 0, recent.Length);
    }

    protected virtual Overload[] Choose(Request* request, int count) => table.Choose(request);

    /// <summary>A derived class's members before its base's, and then in the source's order.</summary>
    protected static IEnumerable<T> AsWritten<T>(IEnumerable<T> members)
        where T : MemberInfo =>
        members.OrderByDescending(Depth).ThenBy(member => member.MetadataToken);

    /// <summary>The methods that the type's interfaces have a body for.</summary>
    protected static IEnumerable<MethodInfo> InterfaceDefaults(Type type) =>
        type.GetInterfaces()
            .SelectMany(face => face.GetMethods())
            .Where(method => !method.IsAbstract && !method.IsStatic);

    /// <summary>False for a generic method, and for the accessor of a property that a derived class
    /// hides with <c>new</c>.</summary>
    protected static bool IsCallable(Type type, MethodInfo method)
    {
        if (method.ContainsGenericParameters)
        {
            return false;
        }
        var declared = Public ^ BindingFlags.FlattenHierarchy | BindingFlags.DeclaredOnly;
        for (
            ;
            Overload.IsAccessor(method) && type.IsSubclassOf(method.DeclaringType);
            type = type.BaseType
        )
        {
            if (type.GetMember(method.Name.Substring("get_".Length), declared).Any(Hides))
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>The number of base classes of the class that declares the member.</summary>
    private static int Depth(MemberInfo member)
    {
        var depth = 0;
        for (var type = member.DeclaringType.BaseType; type != null; type = type.BaseType)
        {
            depth++;
        }
        return depth;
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

    private Choice Remember(Request* request, int count)
    {
        var key = $"{count} {request->Name}";
        if (!known.TryGetValue(key, out var choice))
        {
            choice = new Choice(request->Name.ToArray(), count, Choose(request, count));
            known[key] = choice;
        }
        return choice;
    }

    private sealed record Choice(byte[] Name, int Count, Overload[] Found);
}
