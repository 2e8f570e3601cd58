using System.Runtime.CompilerServices;
using System.Text;

namespace Slimwire;

/// <summary>An item on a <see cref="SlimTape"/>: text, or a list to use <c>foreach</c>
/// on.</summary>
public struct SlimView
{
    private readonly SlimTape tape;
    private readonly int index;
    private readonly int generation;

    internal SlimView(SlimTape tape, int index, int generation)
    {
        this.tape = tape;
        this.index = index;
        this.generation = generation;
    }

    /// <summary>Whether it is a list.</summary>
    public bool IsList
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => tape.TokenAt(index, generation).Count >= 0;
    }

    /// <summary>The number of its items. Text has none.</summary>
    public int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsList ? tape.TokenAt(index, generation).Count : 0;
    }

    /// <summary>The size of <see cref="Bytes"/>.</summary>
    public int Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var token = ref tape.TokenAt(index, generation);
            return token.End - token.Start;
        }
    }

    /// <summary>Its UTF-8 as it stands on the wire, within the bytes that were read.</summary>
    public ArraySegment<byte> Bytes
    {
        get
        {
            var start = tape.Payload.Offset + tape.TokenAt(index, generation).Start;
            return new ArraySegment<byte>(tape.Payload.Array, start, Size);
        }
    }

    /// <summary>Goes through its items.</summary>
    public Enumerator GetEnumerator() => new(this);

    /// <summary>Its bytes as a new string.</summary>
    public override string ToString() => Encoding.UTF8.GetString(Bytes.Array, Bytes.Offset, Size);

    /// <summary>What <c>foreach</c> uses.</summary>
    public struct Enumerator
    {
        private readonly int end;
        private int next;

        internal Enumerator(SlimView list)
        {
            Current = list;
            next = list.index + 1;
            end = list.tape.TokenAt(list.index, list.generation).Next;
        }

        /// <summary>The current item.</summary>
        public SlimView Current { get; private set; }

        /// <summary>Moves to the next item, if there is one.</summary>
        public bool MoveNext()
        {
            if (next == end)
            {
                return false;
            }
            Current = new SlimView(Current.tape, next, Current.generation);
            next = Current.tape.TokenAt(next, Current.generation).Next;
            return true;
        }
    }
}
