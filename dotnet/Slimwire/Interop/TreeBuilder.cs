using System.Runtime.CompilerServices;
using System.Text;

namespace Slimwire.Interop;

/// <summary>
/// Makes a tree of items from a payload and its tape. A message repeats most of its texts, such as the names of
/// methods and columns. Items never change, so equal texts share one, which saves most of the allocations.
/// </summary>
internal readonly unsafe struct TreeBuilder(byte* payload, Token* tokens, int tokenCount)
{
    private const int LongestShared = 64;

    /// <summary>The last text that had each hash. The length is a power of two.</summary>
    private readonly Seen[] seen = new Seen[tokenCount < 256 ? 8 : 1024];

    public SlimItem Build() => List(tokens);

    private SlimItem List(Token* list)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var items = new SlimItem[list->Count];
        var token = list + 1;
        for (var place = 0; place < items.Length; place++)
        {
            items[place] = token->Count < 0 ? Text(token) : List(token);
            token = tokens + token->Next;
        }
        return new SlimItem(null, items);
    }

    private SlimItem Text(Token* token)
    {
        var bytes = payload + token->Start;
        var size = token->End - token->Start;
        if (size > LongestShared)
        {
            return new SlimItem(Encoding.UTF8.GetString(bytes, size), null);
        }
        // A text has its length in front of it, so these eight bytes are in the payload even if it is shorter.
        var ending = *(ulong*)(bytes + size - sizeof(ulong));
        var hash = (int)(unchecked(ending * 0x9E3779B97F4A7C15) >> 48);
        ref var slot = ref seen[hash & (seen.Length - 1)];
        if (slot.Item == null || slot.Size != size || !AreEqual(payload + slot.Start, bytes, size))
        {
            slot.Item = new SlimItem(Encoding.UTF8.GetString(bytes, size), null);
            slot.Start = token->Start;
            slot.Size = size;
        }
        return slot.Item;
    }

    /// <summary>Compares eight bytes at a time from the end, which may take in a part of the two lengths.</summary>
    private static bool AreEqual(byte* one, byte* other, int size)
    {
        for (var end = size; end > 0; end -= sizeof(ulong))
        {
            if (*(ulong*)(one + end - sizeof(ulong)) != *(ulong*)(other + end - sizeof(ulong)))
            {
                return false;
            }
        }
        return true;
    }

    private struct Seen
    {
        public SlimItem? Item;
        public int Start;
        public int Size;
    }
}
