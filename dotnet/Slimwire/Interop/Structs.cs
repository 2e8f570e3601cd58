// The structs of slimwire.h. Native code fills most of their fields.
#pragma warning disable 169, 649
using System.Text;

namespace Slimwire.Interop;

internal unsafe struct Text(byte* data, int size)
{
    public byte* Data = data;
    public UIntPtr Size = (UIntPtr)size;

    public byte[] ToArray()
    {
        var bytes = new byte[(int)Size];
        fixed (byte* to = bytes)
        {
            Buffer.MemoryCopy(Data, to, bytes.Length, bytes.Length);
        }
        return bytes;
    }

    public bool Is(byte[] bytes)
    {
        if (bytes.Length != (int)Size)
        {
            return false;
        }
        for (var index = 0; index < bytes.Length; index++)
        {
            if (bytes[index] != Data[index])
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>A quick hash of the text's size and its first, middle and last byte.</summary>
    public uint Hash()
    {
        var size = (uint)Size;
        return size == 0 ? 0 : size * 7 + Data[0] * 31u + Data[size / 2] * 13u + Data[size - 1];
    }

    public override string ToString() =>
        Size == UIntPtr.Zero ? "" : Encoding.UTF8.GetString(Data, (int)Size);
}

internal struct Pair
{
    public Text Key,
        Value;
}

internal struct Error
{
    public ulong Offset;
    public UIntPtr Amount;
    public int Code;
}

internal struct NativeFrame
{
    public ulong Start,
        Offset;
    public Text Payload;
    public FrameKind Kind;
}

internal struct NativeDiagnosis
{
    public Cause Cause;
    public Dialect Dialect;
}

internal struct Token
{
    public int Start,
        End,
        Count,
        Next;
}

internal struct Date
{
    public ushort Year;
    public byte Month,
        Day;
}

internal unsafe struct Cursor
{
    private fixed ulong opaque[Words.List];
}

internal unsafe struct Hash
{
    private fixed ulong opaque[Words.Hash];
}

internal struct Item
{
    private Cursor source;
    public Text Text;
    public IntPtr Object;
    public ItemKind Kind;
}

internal unsafe struct Member
{
    public Text Name;
    public TypeKind* Parameters;
    public UIntPtr ParameterCount;
    public UIntPtr Fewest;
    public UIntPtr Most;
    public Role Role;
    public byte IsStatic;
}

internal struct NativeType
{
    public TypeKind Kind;
    public byte Bits;
    public byte IsOptional;
    public Text Name;
}

internal struct Value
{
    public Cursor Items;
    public Hash Rows;
    public long Integer;
    public double Number;
    public Date Date;
    public byte IsNull;
}

internal struct Node
{
    public NodeKind Kind;
    public UIntPtr Number;
    public Text Text;
}

internal struct Scope
{
    public Text ClassName;
    public Purpose Purpose;
}

internal struct Request
{
    public Cursor Args;
    public Text Name;
    public IntPtr Object;
    public RequestKind Kind;
}

internal struct NativeOutcome
{
    public Text Text,
        Detail;
    public IntPtr Object;
    public OutcomeKind Kind;
    public int Control,
        Seconds;
}

internal unsafe struct SwankReader
{
    private fixed ulong opaque[Words.SwankReader];
}

internal struct SwankToken
{
    public long Integer;
    public Text Text;
    public SwankTokenKind Kind;
}

internal unsafe struct PrococolReader
{
    private fixed ulong opaque[Words.PrococolReader];
}

internal struct PrococolEvent
{
    public Pair Field;
    public Text Problem;
}

internal struct SkillBridgeMessage
{
    public Text Text;
    public SkillBridgeKind Kind;
}
