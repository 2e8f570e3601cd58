using System.Collections;

namespace Slimwire.Hosting;

/// <summary>A parameter's type, and how it is read. That is worked out once.</summary>
internal sealed class Target
{
    public Target(Type type, Habits habits)
    {
        Type = type;
        Plain = Nullable.GetUnderlyingType(type) ?? type;
        TakesNull = Plain != type || !type.IsValueType;
        Collection = Collection.Of(Plain);
        TakesText =
            type == typeof(object) || (Collection == null && type.IsAssignableFrom(typeof(string)));
        // A collection of a team's own may have its own way to be read from a cell.
        var isPlainCollection =
            Collection != null
            && (Plain.IsInterface || typeof(ICollection).IsAssignableFrom(Plain));
        Parse = TakesText || isPlainCollection ? null : habits.ParserOf(Plain);
    }

    public Type Type { get; }

    /// <summary>The type, or what it is the nullable of.</summary>
    public Type Plain { get; }

    public bool TakesNull { get; }

    /// <summary>Whether a cell's text is passed as it is.</summary>
    public bool TakesText { get; }

    /// <summary>Null if it is none.</summary>
    public Collection? Collection { get; }

    /// <summary>Null if it is not parsed from text.</summary>
    public Parser? Parse { get; }
}
