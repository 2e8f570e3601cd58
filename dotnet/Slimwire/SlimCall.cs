using System.Reflection;
using System.Runtime.ExceptionServices;

namespace Slimwire;

/// <summary>A call that a page makes, as <see cref="SlimServer.Around"/> sees it.</summary>
public sealed class SlimCall
{
    private readonly Func<object?> run;

    internal SlimCall(object? instance, string method, object?[] arguments, Func<object?> run)
    {
        Instance = instance;
        Method = method;
        Arguments = arguments;
        this.run = run;
    }

    /// <summary>The fixture, or null for a call by the name of a class.</summary>
    public object? Instance { get; }

    /// <summary>The name of the method, property or field.</summary>
    public string Method { get; }

    /// <summary>The arguments, which have been converted.</summary>
    public IReadOnlyList<object?> Arguments { get; }

    /// <summary>Makes the call and awaits it. It gives the result, or throws the fixture's exception.</summary>
    public object? Proceed()
    {
        try
        {
            return run();
        }
        catch (TargetInvocationException wrapper) when (wrapper.InnerException != null)
        {
            ExceptionDispatchInfo.Capture(wrapper.InnerException).Throw();
            throw;
        }
    }
}
