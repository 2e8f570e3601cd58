// Generated from include/slimwire.h by `cargo xtask listings`.
namespace Slimwire
{
    /// <summary>What went wrong. Later versions may add kinds.</summary>
    public enum ErrorKind
    {
        /// <summary>A length or count is missing or malformed.</summary>
        BadLength = 1,
        /// <summary>A Slim payload is neither a list nor bye.</summary>
        NotAList = 2,
        /// <summary>An item is not followed by its colon, so its length is wrong.</summary>
        MissingColon = 3,
        /// <summary>A list does not end after its declared number of items.</summary>
        MissingBracket = 4,
        /// <summary>Text follows the end of a list or expression.</summary>
        TrailingText = 5,
        /// <summary>An item's length ends past the message, or between the halves of a surrogate pair.</summary>
        ItemOverrun = 6,
        /// <summary>The bytes are not UTF-8.</summary>
        InvalidUtf8 = 7,
        /// <summary>The input ends inside a message. The amount is the least number of bytes missing.</summary>
        CutOff = 8,
        /// <summary>A message passes the size limit. The amount is the limit.</summary>
        MessageTooLarge = 9,
        /// <summary>Nesting passes the depth limit. The amount is the limit.</summary>
        TooDeep = 10,
        /// <summary>A buffer is too small. The amount is the size that is needed.</summary>
        BufferFull = 11,
        /// <summary>A tape is too short. The amount is a number of tokens that is enough.</summary>
        TapeFull = 12,
        /// <summary>The greeting's version is not a number.</summary>
        BadGreeting = 13,
        /// <summary>The input holds no message of the protocol.</summary>
        NoMessage = 14,
        /// <summary>The peer's version is too old for what was asked.</summary>
        UnsupportedVersion = 15,
        /// <summary>A list is not one of the five instructions.</summary>
        BadInstruction = 16,
        /// <summary>A reply does not have the form that its protocol gives it.</summary>
        BadReply = 17,
        /// <summary>A call came at a time when it makes no sense.</summary>
        OutOfOrder = 18,
        /// <summary>Text cannot be converted to the type asked for.</summary>
        BadValue = 19,
        /// <summary>An s-expression is malformed.</summary>
        BadExpression = 20,
        /// <summary>Text that must be a single line holds a line break.</summary>
        LineBreak = 21,
        /// <summary>Text that must not be empty is empty.</summary>
        Empty = 22,
        /// <summary>A list stands in the middle of a line of other text.</summary>
        EmbeddedList = 23,
    }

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
        /// <summary>Lines that end in LF or CRLF, as on SkillBridge's pipe.</summary>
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

    /// <summary>Why a message cannot be read. Later versions may add more.</summary>
    public enum Cause
    {
        /// <summary>The message is whole if its inner lengths count in dialect.</summary>
        Dialect = 1,
        /// <summary>The frame's length counts in dialect instead of bytes.</summary>
        FrameInCharacters = 2,
        /// <summary>The frame declares one number of bytes, and its list has another.</summary>
        FrameLength = 3,
        /// <summary>The lengths fit if each CRLF was a LF.</summary>
        LineEndsConverted = 4,
        /// <summary>The frame declares more bytes than arrived.</summary>
        CutOff = 5,
        /// <summary>Other text stands where a frame should start.</summary>
        StrayText = 6,
        /// <summary>The peer opened with a TLS handshake.</summary>
        Tls = 7,
        /// <summary>The peer speaks HTTP.</summary>
        Http = 8,
        /// <summary>The text is in some encoding other than UTF-8.</summary>
        InvalidUtf8 = 9,
        /// <summary>A length or count inside the message is wrong in every dialect.</summary>
        WrongLength = 10,
    }
}

namespace Slimwire.Interop
{
    internal enum ItemKind
    {
        Text = 0,
        List = 1,
        Null = 2,
        Object = 3,
    }

    internal enum RequestKind
    {
        Construct = 0,
        Invoke = 1,
        SystemUnderTest = 2,
        Describe = 3,
        Release = 4,
        InvokeStatic = 5,
        ListMethods = 6,
        Evaluate = 7,
    }

    internal enum Offers
    {
        StaticCalls = 1,
        MethodLists = 2,
        Expressions = 4,
    }

    internal enum Purpose
    {
        Show = 0,
        Keep = 1,
        Rows = 2,
    }

    internal enum OutcomeKind
    {
        Void = 0,
        Text = 1,
        List = 2,
        Object = 3,
        Null = 4,
        NotFound = 5,
        NoConstructor = 6,
        NoConverter = 7,
        Exception = 8,
        TimedOut = 9,
        Lent = 10,
    }

    internal enum SkillBridgeKind
    {
        Code = 0,
        Close = 1,
        Success = 2,
        Failure = 3,
        Timeout = 4,
        Raw = 5,
    }

    internal enum SwankTokenKind
    {
        Open = 0,
        Close = 1,
        Dot = 2,
        String = 3,
        Keyword = 4,
        Symbol = 5,
        Integer = 6,
        Raw = 7,
        Prefix = 8,
        EventReady = 0,
        EventReturned = 1,
        EventAborted = 2,
        EventOutput = 3,
        EventMessage = 4,
        EventUnreadable = 5,
    }

    internal static class Code
    {
        public const int Ok = 0;
        public const int NeedMore = 100;
        public const int End = 101;
    }

    internal static class Shape
    {
        public const uint List = 2147483648;
    }

    internal static class Words
    {
        public const int Framer = 32;
        public const int Writer = 16;
        public const int List = 8;
        public const int Hash = 6;
        public const int SwankReader = 12;
        public const int SwankWriter = 16;
        public const int PrococolReader = 14;
    }
}
