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
}
