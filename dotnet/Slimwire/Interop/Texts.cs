using System.Runtime.InteropServices;
using System.Text;

namespace Slimwire.Interop;

/// <summary>Lends managed text to native code until it is disposed of.</summary>
internal sealed unsafe class Texts(int room = 0) : IDisposable
{
    private readonly List<GCHandle> pins = [];

    /// <summary>Short texts are copied here, which is quicker than pinning them.</summary>
    private readonly Room? room = room == 0 ? null : new Room(room);
    private int used;

    /// <summary>A lone surrogate becomes U+FFFD.</summary>
    public Text Of(string text)
    {
        if (room == null || text.Length > (room.Size - used) / 3)
        {
            return Of(Encoding.UTF8.GetBytes(text));
        }
        fixed (char* units = text)
        {
            return Take(
                Encoding.UTF8.GetBytes(units, text.Length, room.Start + used, room.Size - used)
            );
        }
    }

    public Text Of(byte[] bytes)
    {
        if (room == null || bytes.Length > room.Size - used)
        {
            return new Text((byte*)Pin(bytes), bytes.Length);
        }
        var to = room.Start + used;
        for (var index = 0; index < bytes.Length; index++)
        {
            to[index] = bytes[index];
        }
        return Take(bytes.Length);
    }

    public Pair* Of(IReadOnlyList<KeyValuePair<string, string>> pairs)
    {
        var lent = ArrayOf<Pair>(pairs.Count);
        for (var index = 0; index < pairs.Count; index++)
        {
            lent[index] = new Pair { Key = Of(pairs[index].Key), Value = Of(pairs[index].Value) };
        }
        return lent;
    }

    /// <summary>Allocates an array of zeroed structs.</summary>
    public T* ArrayOf<T>(int count)
        where T : unmanaged => (T*)Pin(new long[count * sizeof(T) / sizeof(long) + 1]);

    public void Dispose()
    {
        used = 0;
        if (pins.Count > 0)
        {
            pins.ForEach(pin => pin.Free());
            pins.Clear();
        }
    }

    /// <summary>
    /// Copies text to memory that is never freed. It is for names of types and members, which last as long as the
    /// process.
    /// </summary>
    public static Text Permanent(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var copy = Marshal.AllocHGlobal(bytes.Length + 1);
        Marshal.Copy(bytes, 0, copy, bytes.Length);
        return new Text((byte*)copy, bytes.Length);
    }

    private Text Take(int size)
    {
        used += size;
        return new Text(room!.Start + used - size, size);
    }

    private IntPtr Pin(Array array)
    {
        pins.Add(
            GCHandle.Alloc(
                array ?? throw new ArgumentNullException(nameof(array)),
                GCHandleType.Pinned
            )
        );
        return pins[pins.Count - 1].AddrOfPinnedObject();
    }

    private sealed class Room(int size)
    {
        public readonly byte* Start = (byte*)Marshal.AllocHGlobal(size);
        public readonly int Size = size;

        ~Room() => Marshal.FreeHGlobal((IntPtr)Start);
    }
}
