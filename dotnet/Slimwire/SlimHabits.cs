namespace Slimwire;

/// <summary>Whose ways a server follows in matching names, reading cells and writing
/// results.</summary>
public enum SlimHabits
{
    /// <summary>Those of FitNesse's own server. The current culture never matters.</summary>
    Java = 0,

    /// <summary>fitSharp's: loose names, any member, and the current culture.</summary>
    FitSharp = 1,
}
