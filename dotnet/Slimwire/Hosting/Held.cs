using System.Runtime.InteropServices;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>An object that the engine holds. The engine's handle is a <see cref="GCHandle"/> to this.</summary>
internal sealed class Held(object? value)
{
    public object? Value { get; } = value;

    /// <summary>A fixture shows its <c>ToString</c>, even if it has items.</summary>
    public bool IsFixture { get; private init; }

    /// <summary>
    /// The member that has just returned the value. The engine's first request to describe it is for that result's
    /// cell. Later requests are for its text inside an argument.
    /// </summary>
    public Overload? Source { get; set; }

    /// <summary>The members of the value's type. They are looked up at the first call.</summary>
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
