using System.Runtime.InteropServices;

namespace Slimwire.Interop;

/// <summary>A framer or writer in unmanaged memory, with storage that grows.</summary>
internal sealed class NativeObject : SafeHandle
{
    private const int FramerSize = Words.Framer * sizeof(ulong);
    private const int WriterSize = Words.Writer * sizeof(ulong);
    private readonly Func<IntPtr, int> free;

    static NativeObject() => NativeLoader.Prepare();

    private NativeObject(int size, Func<IntPtr, int> init, Func<IntPtr, int> free)
        : base(IntPtr.Zero, true)
    {
        SetHandle(Marshal.AllocHGlobal(size));
        if (init(handle) != Code.Ok)
        {
            Dispose();
            throw new ArgumentException("The framing or dialect is not one of its enumeration.");
        }
        this.free = free;
    }

    public override bool IsInvalid => handle == IntPtr.Zero;

    public static NativeObject Framer(Framing framing, int maxMessage) =>
        new(
            FramerSize,
            at =>
                Native.slimwire_framer_init(
                    at,
                    framing,
                    IntPtr.Zero,
                    Native.Grow,
                    (UIntPtr)checked((uint)maxMessage)
                ),
            Native.slimwire_framer_free
        );

    public static NativeObject Writer(Dialect dialect) =>
        new(
            WriterSize,
            at => Native.slimwire_writer_init(at, dialect, IntPtr.Zero, Native.Grow),
            Native.slimwire_writer_free
        );

    public static NativeObject SwankWriter()
    {
        return new NativeObject(
            Words.SwankWriter * sizeof(ulong),
            at => Native.slimwire_swank_writer_init(at, IntPtr.Zero, Native.Grow),
            Native.slimwire_swank_writer_free
        );
    }

    protected override bool ReleaseHandle()
    {
        free?.Invoke(handle);
        Marshal.FreeHGlobal(handle);
        return true;
    }
}
