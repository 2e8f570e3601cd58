using System.Linq.Expressions;
using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>Calls that are compiled, for methods that are called often.</summary>
internal static class DirectCall
{
    /// <summary>Null where reflection does more than call: it fills in optional parameters,
    /// passes references, and changes a struct inside its box.</summary>
    public static Invoker? Of(MethodInfo method)
    {
        var parameters = method.GetParameters();
        if (
            parameters.Any(parameter => parameter.IsOptional || parameter.ParameterType.IsByRef)
            || !method.DeclaringType.IsClass
            || method.ReturnType.IsByRef
        )
        {
            return null;
        }
        var target = Expression.Parameter(typeof(object));
        var values = Expression.Parameter(typeof(object[]));
        var arguments = parameters.Select(parameter => Argument(values, parameter));
        var instance = method.IsStatic ? null : Expression.Convert(target, method.DeclaringType);
        try
        {
            var body = Boxed(Expression.Call(instance, method, arguments));
            return Expression.Lambda<Invoker>(body, target, values).Compile();
        }
        catch (Exception)
        {
            // A type that cannot be boxed, or a runtime that cannot compile. Reflection goes
            // on.
            return null;
        }
    }

    private static Expression Argument(Expression values, ParameterInfo parameter)
    {
        var value = Expression.ArrayIndex(values, Expression.Constant(parameter.Position));
        return Expression.Convert(value, parameter.ParameterType);
    }

    private static Expression Boxed(Expression call)
    {
        if (call.Type == typeof(void))
        {
            return Expression.Block(call, Expression.Constant(null));
        }
        return Expression.Convert(call, typeof(object));
    }
}
