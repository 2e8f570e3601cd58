using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>The habits of FitNesse's own server, which are the core's.</summary>
internal sealed class JavaHabits : Habits
{
    private readonly Dictionary<string, Type> classes = [];

    /// <summary>Of two classes with one name, that of the earlier assembly counts.</summary>
    public JavaHabits(IEnumerable<Assembly> assemblies)
    {
        foreach (var type in assemblies.Reverse().SelectMany(each => each.GetExportedTypes()))
        {
            classes[type.FullName.Replace('+', '.')] = type;
        }
        Arguments = new Arguments(Forms);
    }

    public override NativeHabits Native => NativeHabits.Java;

    public override Forms Forms { get; } = new();

    public override Arguments Arguments { get; }

    public override Type? ClassNamed(string name) =>
        classes.TryGetValue(name, out var type) ? type : null;

    public override Members MembersOf(Type type) => new JavaMembers(type);
}
