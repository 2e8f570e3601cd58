namespace Slimwire;

/// <summary>What a Slim message is.</summary>
public enum MessageKind
{
    /// <summary>A batch of instructions, or of replies.</summary>
    List = 0,

    /// <summary>The server's greeting.</summary>
    Greeting = 1,

    /// <summary>A line before the greeting.</summary>
    Noise = 2,

    /// <summary>The end of the conversation.</summary>
    Bye = 3,
}
