namespace Slimwire
{
    /// <summary>What the lengths inside a Slim message count.</summary>
    public enum Dialect
    {
        /// <summary>UTF-16 units, as FitNesse counts.</summary>
        Utf16 = 0,
        /// <summary>Code points, as CSlim counts.</summary>
        CodePoints = 1,
        /// <summary>Bytes of UTF-8.</summary>
        Bytes = 2,
    }

    /// <summary>How a stream is cut into frames.</summary>
    public enum Framing
    {
        /// <summary>What FitNesse sends: frames only.</summary>
        SlimFromClient = 0,
        /// <summary>What a Slim server sends: any lines, the greeting, then frames.</summary>
        SlimFromServer = 1,
        /// <summary>Six hex digits and that many bytes.</summary>
        Swank = 2,
        /// <summary>Ten padded decimal digits and that many bytes.</summary>
        SkillBridge = 3,
        /// <summary>The lines from %MSG to %ENDMSG; any line between messages is noise.</summary>
        Prococol = 4,
        /// <summary>Lines that end in LF or CRLF.</summary>
        Lines = 5,
    }

    /// <summary>What a frame is.</summary>
    public enum FrameKind
    {
        /// <summary>A message of the protocol.</summary>
        Message = 0,
        /// <summary>Slim's greeting; the payload is the version.</summary>
        Greeting = 1,
        /// <summary>A line that is not protocol.</summary>
        Noise = 2,
    }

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
}
