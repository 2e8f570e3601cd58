namespace Slimwire.Hosting.FitSharp;

/// <summary>Lists in a cell. Only a comma and a space end an item, so <c>[1,2]</c> has
/// one.</summary>
internal static class FitSharpLists
{
    private const string Separator = ", ";

    public static List<string> Split(string text)
    {
        if (text.Length < 2 || text[0] != '[' || text[text.Length - 1] != ']')
        {
            throw new FormatException("write it as [a, b]");
        }
        var inside = text.Substring(1, text.Length - 2);
        var items = new List<string>();
        for (var start = 0; start < inside.Length;)
        {
            var end = inside.IndexOf(
                Separator,
                EndOfBrackets(inside, start),
                StringComparison.Ordinal
            );
            end = end < 0 ? inside.Length : end;
            items.Add(inside.Substring(start, end - start));
            start = end + Separator.Length;
        }
        return items;
    }

    /// <summary>Where the brackets that an item starts with close, or else its start.</summary>
    private static int EndOfBrackets(string text, int start)
    {
        var depth = 0;
        for (var at = start; at < text.Length; at++)
        {
            depth +=
                text[at] == '[' ? 1
                : text[at] == ']' ? -1
                : 0;
            if (depth <= 0)
            {
                return at;
            }
        }
        return start;
    }
}
