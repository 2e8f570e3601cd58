using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>The ways of FitNesse's own server.</summary>
internal sealed class JavaHabits : Habits
{
    private readonly Dictionary<string, Type> classes = [];

    /// <summary>Of two classes with one name, that of the earlier assembly counts.</summary>
    public JavaHabits(IEnumerable<Assembly> assemblies)
    {
        foreach (var assembly in assemblies.Reverse())
        {
            foreach (var type in assembly.GetExportedTypes())
            {
                classes[type.FullName.Replace('+', '.')] = type;
            }
        }
    }

    public override bool PassesPlainText => false;

    public override bool LooksInsideExceptions => false;

    public override Type? ClassNamed(string name)
    {
        return classes.TryGetValue(name, out var type) ? type : null;
    }

    public override Members MembersOf(Type type) => new JavaMembers(type);

    public override Parser? ParserOf(Type type) => JavaScalars.ParserOf(type);

    public override bool MeansNull(Text text, Target target)
    {
        return target.TakesNull && Native.slimwire_is_blank(text) != 0;
    }

    public override List<string>? Split(Text text) => null;

    public override string? ScalarText(object value) => JavaScalars.TextOf(value);
}
