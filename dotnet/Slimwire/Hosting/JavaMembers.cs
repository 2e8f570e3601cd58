using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// The members that a page can call under Java's habits: public constructors, methods and properties.
/// </summary>
internal sealed class JavaMembers(Type type) : Members(type, Naming.Exact, OverloadsOf(type))
{
    private readonly MemberInfo? systemUnderTest = AsWritten(
            type.GetMember("SystemUnderTest", Public)
        )
        .FirstOrDefault();

    public override object? SystemUnderTestOf(object target) =>
        (systemUnderTest as PropertyInfo)?.GetValue(target)
        ?? (systemUnderTest as FieldInfo)?.GetValue(target);

    private static IEnumerable<Overload> OverloadsOf(Type type)
    {
        var methods = type.GetMethods(Public)
            .Concat(InterfaceDefaults(type))
            .Where(method => method.DeclaringType != typeof(object) && IsCallable(type, method));
        return AsWritten<MethodBase>([.. type.GetConstructors(), .. methods])
            .Select(Overload.OnPage);
    }
}
