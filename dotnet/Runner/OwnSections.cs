using Slimwire.Hosting;
using Slimwire.Hosting.FitSharp;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>One element of a section that the runner does not know. Its text and then its
/// attributes are the arguments.</summary>
internal sealed record Setting(string Section, string Name, string[] Arguments, string File)
{
    public override string ToString() => $"<{Section}><{Name}> in {File}";
}

/// <summary>The sections of the <c>-c</c> file that name a team's own class. As in fitSharp, each
/// class is made once, and each element calls the member of its name.</summary>
internal sealed unsafe class OwnSections
{
    private readonly List<(Type Class, Setting Setting)> calls = [];

    public OwnSections(Settings settings, FitSharpClasses classes)
    {
        foreach (var setting in settings.Unknown)
        {
            var isFitSharps = SuiteConfiguration.IsFitSharps(setting.Section);
            if (!isFitSharps && classes.Named(setting.Section) is { } type)
            {
                calls.Add((type, setting));
            }
            else if (!isFitSharps && setting.Section.Contains('.'))
            {
                throw new StartException(
                    $"cannot follow {setting}: no assembly has the class {setting.Section}"
                );
            }
            else
            {
                settings.Warnings.Add($"{setting} is not followed");
            }
        }
    }

    /// <summary>If this throws, every instruction fails, so that no page runs half configured.</summary>
    public void Call(FitSharpHabits habits)
    {
        var instances = new Dictionary<Type, object>();
        foreach (var (type, setting) in calls)
        {
            if (!instances.TryGetValue(type, out var instance))
            {
                instance = Activator.CreateInstance(type, nonPublic: true);
                instances[type] = instance;
            }
            Call(instance, setting, habits);
        }
    }

    private static void Call(object instance, Setting setting, FitSharpHabits habits)
    {
        using var texts = new Texts();
        var frame = Codec.Encode(
            SlimItem.List(Array.ConvertAll(setting.Arguments, SlimItem.FromText))
        );
        var payload = frame.SkipWhile(letter => letter != '[').ToArray();
        var request = new Request { Kind = RequestKind.Invoke, Name = texts.Of(setting.Name) };
        Native.Check(
            Native.slimwire_list_open(&request.Args, texts.Of(payload), Dialect.Utf16, null)
        );
        var member =
            habits
                .MembersOf(instance.GetType())
                .For(&request, setting.Arguments.Length)
                .FirstOrDefault()
            ?? throw new MessageException($"Cannot follow {setting}: the class has no such member");
        var values = habits.Arguments.For(member, Arguments.ItemsOf(request.Args));
        member.Result.Run(member, instance, values, awaitsAsyncVoid: false);
    }
}
