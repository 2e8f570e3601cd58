using System.Text;

namespace Slimwire.Runner;

/// <summary>Reads JSON as the <c>dotnet</c> host does: comments are allowed, and whatever follows
/// the first value is ignored. The one reader that every runtime has refuses comments, and the
/// runner must not load a package that the fixtures may need in another version.</summary>
internal sealed class Json
{
    private static readonly Json Nothing = new();

    private readonly List<Json> children = [];

    /// <summary>Its key in the object that holds it.</summary>
    public string Name { get; private set; } = "";

    /// <summary>The text of a string, number or word. Null for anything else.</summary>
    public string? Text { get; private set; }

    public IEnumerable<Json> Children => children;

    /// <summary>A member that is not there has no text and no children.</summary>
    public Json this[string name] =>
        children.FirstOrDefault(child => child.Name == name) ?? Nothing;

    public static Json Read(string path)
    {
        using var reader = new StringReader(File.ReadAllText(path));
        try
        {
            return Value(reader, 0);
        }
        catch (FormatException)
        {
            throw new StartException($"{path} is not whole JSON: build it again, or delete it");
        }
    }

    private static Json Value(TextReader reader, int depth)
    {
        const int DepthLimit = 64;
        var first = Peek(reader);
        if (first != '{' && first != '[')
        {
            return new Json { Text = first == '"' ? Quoted(reader) : Word(reader) };
        }
        reader.Read();
        var value = depth < DepthLimit ? new Json() : throw new FormatException();
        while (Peek(reader) != (first == '{' ? '}' : ']'))
        {
            var name = first == '{' ? Quoted(reader) : "";
            var child = Value(reader, depth + 1);
            child.Name = name;
            value.children.Add(child);
        }
        reader.Read();
        return value;
    }

    /// <summary>The next character that is no space, separator or comment.</summary>
    private static char Peek(TextReader reader)
    {
        while (" \t\r\n,:/".IndexOf((char)reader.Peek()) >= 0)
        {
            if (reader.Read() == '/')
            {
                SkipComment(reader);
            }
        }
        return reader.Peek() >= 0 ? (char)reader.Peek() : throw new FormatException();
    }

    /// <summary>Skips what follows a comment's first slash.</summary>
    private static void SkipComment(TextReader reader)
    {
        var kind = Next(reader);
        if (kind == '/')
        {
            reader.ReadLine();
            return;
        }
        if (kind != '*')
        {
            throw new FormatException();
        }
        while (Next(reader) != '*' || reader.Peek() != '/') { }
        reader.Read();
    }

    private static string Word(TextReader reader)
    {
        var word = new StringBuilder();
        while (char.IsLetterOrDigit((char)reader.Peek()) || "+-.".IndexOf((char)reader.Peek()) >= 0)
        {
            word.Append((char)reader.Read());
        }
        return word.Length > 0 ? word.ToString() : throw new FormatException();
    }

    private static string Quoted(TextReader reader)
    {
        var text = Next(reader) == '"' ? new StringBuilder() : throw new FormatException();
        for (var letter = Next(reader); letter != '"'; letter = Next(reader))
        {
            text.Append(letter == '\\' ? Escaped(reader) : letter);
        }
        return text.ToString();
    }

    private static char Escaped(TextReader reader)
    {
        var letter = Next(reader);
        if (letter == 'u')
        {
            var digits = new[] { Next(reader), Next(reader), Next(reader), Next(reader) };
            return (char)Convert.ToUInt16(new string(digits), 16);
        }
        var control = "bfnrt".IndexOf(letter);
        return control < 0 ? letter : "\b\f\n\r\t"[control];
    }

    private static char Next(TextReader reader)
    {
        return reader.Peek() >= 0 ? (char)reader.Read() : throw new FormatException();
    }
}
