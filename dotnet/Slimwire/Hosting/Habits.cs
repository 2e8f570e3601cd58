using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Reads a cell as one type. It throws, or gives null, if the cell is none.</summary>
internal delegate object? Parser(Text text);

/// <summary>All that differs between servers with different <see cref="SlimHabits"/>.</summary>
internal abstract class Habits
{
    /// <summary>Whether a symbol inside an argument reads as its value's <c>ToString</c>, and
    /// as nothing if that is null. Otherwise it reads as the page showed it.</summary>
    public abstract bool PassesPlainText { get; }

    /// <summary>Whether an exception steers the run from inside another one too.</summary>
    public abstract bool LooksInsideExceptions { get; }

    /// <summary>The class of this full name, or null.</summary>
    public abstract Type? ClassNamed(string name);

    public abstract Members MembersOf(Type type);

    /// <summary>Null if no text converts to the type.</summary>
    public abstract Parser? ParserOf(Type type);

    public abstract bool MeansNull(Text text, Target target);

    /// <summary>The items of a list that is written in one cell. Null leaves them to the
    /// core.</summary>
    public abstract List<string>? Split(Text text);

    /// <summary>Null for a collection, and for an object that has only its
    /// <c>ToString</c>.</summary>
    public abstract string? ScalarText(object value);
}
