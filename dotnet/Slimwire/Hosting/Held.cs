using System.Runtime.InteropServices;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>What a handle stands for. The handle is a <see cref="GCHandle"/> to this.</summary>
internal sealed class Held(object? value)
{
    public object? Value { get; } = value;

    /// <summary>A fixture shows its <c>ToString</c>, even if it has items.</summary>
    public bool IsFixture { get; private init; }

    /// <summary>The member that has just returned it. The engine asks once what the page shows of
    /// that result, and afterwards only how it reads in an argument.</summary>
    public Overload? Source { get; set; }

    /// <summary>Those of the value's type, once it has been called.</summary>
    public Members? Members { get; set; }

    public static Held Of(IntPtr handle) => (Held)GCHandle.FromIntPtr(handle).Target;

    public static NativeOutcome Fixture(object? value) =>
        value == null
            ? new NativeOutcome { Kind = OutcomeKind.Null }
            : new Held(value) { IsFixture = true }.Issue();

    public static void Release(IntPtr handle) => GCHandle.FromIntPtr(handle).Free();

    public NativeOutcome Issue()
    {
        var handle = GCHandle.ToIntPtr(GCHandle.Alloc(this));
        return new NativeOutcome { Kind = OutcomeKind.Object, Object = handle };
    }
}
