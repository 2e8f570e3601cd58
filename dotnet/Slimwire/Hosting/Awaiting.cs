using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Slimwire.Hosting;

/// <summary>
/// Awaits whatever a method returns, and gives the final result. The newer task types are recognised by name, since
/// older runtimes lack them.
/// </summary>
internal sealed class Awaiting(Type declared, MethodInfo? method)
{
    /// <summary>Stands for the result of a method or task that returns nothing.</summary>
    public static readonly object Void = new();

    private readonly bool isAsyncVoid =
        declared == typeof(void) && method?.IsDefined(typeof(AsyncStateMachineAttribute)) == true;
    private readonly bool mayWait =
        typeof(Task).IsAssignableFrom(declared)
        || IsValueTask(declared)
        || declared == typeof(object)
        || StreamOf(declared) != null;

    /// <summary>Calls it, and waits for its tasks, or for all of an <c>IAsyncEnumerable</c>.</summary>
    public object? Run(Overload overload, object? target, object?[] values, bool awaitsAsyncVoid)
    {
        var awaitsItself = isAsyncVoid && awaitsAsyncVoid;
        if (!mayWait && !awaitsItself)
        {
            var plain = overload.Call(target, values);
            return declared == typeof(void) ? Void : plain;
        }
        using var waiter = new Waiter(always: awaitsItself);
        var result = overload.Call(target, values);
        if (awaitsItself)
        {
            waiter.WaitForOperations();
            return Void;
        }
        while (result is Task || (result != null && IsValueTask(result.GetType())))
        {
            result = ResultOf(result, waiter);
        }
        if (declared == typeof(Task))
        {
            return Void;
        }
        var stream = result is null or IEnumerable ? null : StreamOf(result.GetType());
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

    private static object? ResultOf(object promise, Waiter waiter)
    {
        var task =
            promise as Task ?? (Task)promise.GetType().GetMethod("AsTask").Invoke(promise, null);
        waiter.Wait(task);
        // A task without a result is often a Task<T> of a type that only the runtime knows.
        var result = task.GetType().GetProperty("Result");
        var hasResult = result != null && result.PropertyType.Name != "VoidTaskResult";
        var isPlainValueTask = promise is not Task && !promise.GetType().IsGenericType;
        return hasResult && !isPlainValueTask ? result!.GetValue(task) : Void;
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
            while ((bool)ResultOf(moveNext.Invoke(cursor, null), waiter)!)
            {
                items.Add(current.GetValue(cursor));
            }
        }
        finally
        {
            if (dispose != null)
            {
                ResultOf(dispose.Invoke(cursor, null), waiter);
            }
        }
        return items;
    }
}
