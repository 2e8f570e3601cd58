using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>The parts of a result, from which the core makes what the page sees.</summary>
internal sealed unsafe class Nodes
{
    private readonly List<(NodeKind Kind, int Number, string Text)> parts = [];

    public void Add(NodeKind kind, int number = 0, string text = "") =>
        parts.Add((kind, number, text));

    public void Report(IntPtr slot)
    {
        using var texts = new Texts();
        Native.Check(Native.slimwire_slot_report(slot, Lend(texts), (UIntPtr)parts.Count));
    }

    /// <summary>As text, in which a list reads <c>[a, b]</c>.</summary>
    public override string ToString()
    {
        using var texts = new Texts();
        var nodes = Lend(texts);
        return Native.ProduceText(
            (buffer, size, text, error) =>
                Native.slimwire_format_nodes(nodes, (UIntPtr)parts.Count, buffer, size, text, error)
        );
    }

    /// <summary>All texts are in one array, since pinning each would be slow.</summary>
    private Node* Lend(Texts texts)
    {
        var utf8 = System.Text.Encoding.UTF8;
        var room = parts.Sum(part => utf8.GetByteCount(part.Text));
        var bytes = texts.ArrayOf<byte>(room);
        var nodes = texts.ArrayOf<Node>(parts.Count);
        var next = nodes;
        foreach (var (kind, number, text) in parts)
        {
            fixed (char* units = text)
            {
                var size = utf8.GetBytes(units, text.Length, bytes, room);
                *next++ = new Node
                {
                    Kind = kind,
                    Number = (UIntPtr)number,
                    Text = new Text(bytes, size),
                };
                bytes += size;
                room -= size;
            }
        }
        return nodes;
    }
}
