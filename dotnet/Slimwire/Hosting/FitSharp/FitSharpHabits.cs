using Slimwire.Interop;

namespace Slimwire.Hosting.FitSharp;

/// <summary>fitSharp's habits, as far as they need reflection. The core has those of names and symbols.</summary>
internal sealed class FitSharpHabits : Habits
{
    private readonly FitSharpClasses classes;

    public FitSharpHabits(FitSharpClasses classes)
    {
        this.classes = classes;
        Forms = new FitSharpForms(Converters);
        Arguments = new FitSharpArguments(Forms, classes, Converters);
    }

    /// <summary>The suite's <c>Converter&lt;T&gt;</c> operators. Each serves exactly its <c>T</c>.</summary>
    public Dictionary<Type, FitSharpConverter> Converters { get; } = [];

    public override NativeHabits Native => NativeHabits.FitSharp;

    public override Offers Offers => base.Offers | Offers.Imports;

    /// <summary>A page may rely on such a method to go on in the background.</summary>
    public override bool AwaitsAsyncVoid => false;

    public override Forms Forms { get; }

    public override Arguments Arguments { get; }

    public override Type? ClassNamed(string name) => classes.Named(name);

    public override Members MembersOf(Type type) => new FitSharpMembers(type, classes);

    public override void Import(string path) => classes.Import(path);

    public override IEnumerable<Exception> CausesOf(Exception thrown)
    {
        for (var cause = thrown; cause != null; cause = cause.InnerException)
        {
            yield return cause;
        }
    }
}

internal sealed record FitSharpConverter(Parser Parse, Func<object?, string?> Compose);
