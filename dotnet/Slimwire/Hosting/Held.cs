using System.Runtime.InteropServices;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>What a handle stands for. The handle is a <see cref="GCHandle"/> to this.</summary>
internal sealed class Held
{
    private Held(object? value, bool isResult)
    {
        Value = value;
        IsResult = isResult;
    }

    public object? Value { get; }

    /// <summary>Whether it shows as a result does. A fixture shows its
    /// <c>ToString</c>.</summary>
    public bool IsResult { get; }

    /// <summary>Whether the next text that is asked for is the result of the call that made it.
    /// Later ones are for arguments.</summary>
    public bool IsNew { get; set; }

    /// <summary>Those of the value's type, once it has been called.</summary>
    public Members? Members { get; set; }

    public static Held Of(IntPtr handle) => (Held)GCHandle.FromIntPtr(handle).Target;

    public static NativeOutcome Fixture(object? value)
    {
        return value == null
            ? new NativeOutcome { Kind = OutcomeKind.Null }
            : new Held(value, isResult: false).Issue();
    }

    public static NativeOutcome Result(object? value, bool isNew)
    {
        return new Held(value, isResult: true) { IsNew = isNew }.Issue();
    }

    public static void Release(IntPtr handle) => GCHandle.FromIntPtr(handle).Free();

    private NativeOutcome Issue()
    {
        var handle = GCHandle.ToIntPtr(GCHandle.Alloc(this));
        return new NativeOutcome { Kind = OutcomeKind.Object, Object = handle };
    }
}
