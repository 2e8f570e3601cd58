using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>Public methods and properties, by their exact names.</summary>
internal sealed class JavaMembers : Members
{
    private readonly Overload[] constructors;
    private readonly ILookup<string, MethodInfo> methods;
    private readonly MemberInfo systemUnderTest;

    public JavaMembers(Type type)
        : base(type)
    {
        constructors = InOrder(type.GetConstructors()).ToArray();
        methods = PublicMethods().ToLookup(NameOnPage);
        systemUnderTest = type.GetMember("SystemUnderTest", Public)
            .OrderByDescending(Depth)
            .FirstOrDefault();
    }

    public override Overload[] Constructors(int count)
    {
        return Array.FindAll(constructors, constructor => constructor.Takes(count));
    }

    public override object? SystemUnderTestOf(object target)
    {
        return (systemUnderTest as PropertyInfo)?.GetValue(target)
            ?? (systemUnderTest as FieldInfo)?.GetValue(target);
    }

    protected override IEnumerable<Overload> Find(string name, int count)
    {
        return InOrder(methods[name]).Where(overload => overload.Takes(count));
    }

    /// <summary>
    /// Fewer parameters first, then methods before properties, then a derived class before its
    /// base, so that a member hidden with <c>new</c> is not called, and then as they are
    /// written.
    /// </summary>
    private static IEnumerable<Overload> InOrder(IEnumerable<MethodBase> overloads)
    {
        return overloads
            .OrderBy(method => method.GetParameters().Length)
            .ThenBy(method => method.IsSpecialName)
            .ThenByDescending(Depth)
            .ThenBy(method => method.MetadataToken)
            .Select(method => new Overload(method));
    }
}
