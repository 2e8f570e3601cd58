using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Reads a cell as a value of one type, and throws if it cannot.</summary>
internal delegate object? Parser(string text);

/// <summary>All that differs between servers with different <see cref="SlimHabits"/>.</summary>
internal abstract class Habits
{
    public abstract NativeHabits Native { get; }

    public virtual Offers Offers => Offers.StaticCalls | Offers.MethodLists;

    /// <summary>Whether a call of an <c>async void</c> method lasts until the method has ended.</summary>
    public virtual bool AwaitsAsyncVoid => true;

    public abstract Forms Forms { get; }

    public abstract Arguments Arguments { get; }

    /// <summary>The class of this name, or null.</summary>
    public abstract Type? ClassNamed(string name);

    public abstract Members MembersOf(Type type);

    public virtual void Import(string path) { }

    /// <summary>The exceptions whose classes may stop or skip the test, in order.</summary>
    public virtual IEnumerable<Exception> CausesOf(Exception thrown) => [thrown];
}
