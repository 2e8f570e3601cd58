using System.Collections;

namespace Slimwire.Hosting;

/// <summary>From what a method returns to what it comes to. The newer types are known by name,
/// since older runtimes lack them.</summary>
internal sealed class Awaiting
{
    private readonly Type declared;

    private Awaiting(Type declared)
    {
        this.declared = declared;
        IsPromise = typeof(Task).IsAssignableFrom(declared) || IsValueTask(declared);
        HasValue = IsPromise ? declared.IsGenericType : declared != typeof(void);
        MayWait = IsPromise || declared == typeof(object) || StreamOf(declared) != null;
    }

    /// <summary>Whether the declared type has a result.</summary>
    public bool HasValue { get; }

    public bool MayWait { get; }

    private bool IsPromise { get; }

    public static Awaiting Of(Type declared) => new(declared);

    /// <summary>Calls it, and waits for a task, or for all of an
    /// <c>IAsyncEnumerable</c>.</summary>
    public object? Run(Overload overload, object? target, object?[] values, out bool hasValue)
    {
        using var waiter = new Waiter();
        var result = overload.Call(target, values);
        hasValue = HasValue && (IsPromise || result is not Task);
        if (result is Task || (IsPromise && result != null))
        {
            result = ResultOf(result, declared, waiter);
        }
        var stream = result == null || result is IEnumerable ? null : StreamOf(result.GetType());
        return stream == null ? result : Drain(result!, stream, waiter);
    }

    private static bool IsValueTask(Type type)
    {
        return type.IsValueType && type.Name.StartsWith("ValueTask", StringComparison.Ordinal);
    }

    private static Type StreamOf(Type type) => Interface(type, "IAsyncEnumerable`1");

    private static Type Interface(Type type, string name)
    {
        return type.Name == name
            ? type
            : type.GetInterfaces().FirstOrDefault(face => face.Name == name);
    }

    private static object? ResultOf(object promise, Type declared, Waiter waiter)
    {
        if (IsValueTask(declared))
        {
            var asTask = declared.GetMethod("AsTask");
            promise = asTask.Invoke(promise, null);
            declared = asTask.ReturnType;
        }
        waiter.Wait((Task)promise);
        return declared.GetProperty("Result")?.GetValue(promise);
    }

    private static List<object> Drain(object stream, Type type, Waiter waiter)
    {
        var open = type.GetMethod("GetAsyncEnumerator");
        var tokens = open.GetParameters().Select(token => (object)CancellationToken.None);
        var cursor = open.Invoke(stream, tokens.ToArray());
        var moveNext = open.ReturnType.GetMethod("MoveNextAsync");
        var current = open.ReturnType.GetProperty("Current");
        var dispose = Interface(cursor.GetType(), "IAsyncDisposable")?.GetMethod("DisposeAsync");
        var items = new List<object>();
        try
        {
            while ((bool)ResultOf(moveNext.Invoke(cursor, null), moveNext.ReturnType, waiter)!)
            {
                items.Add(current.GetValue(cursor));
            }
        }
        finally
        {
            if (dispose != null)
            {
                ResultOf(dispose.Invoke(cursor, null), dispose.ReturnType, waiter);
            }
        }
        return items;
    }
}
