using System.Linq.Expressions;
using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>Compiles a delegate for a method that is called often, which is faster than reflection.</summary>
internal static class DirectCall
{
    /// <summary>
    /// Returns null if the call needs reflection: to fill in optional parameters, to pass references, or to change a
    /// boxed struct.
    /// </summary>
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
            // The type cannot be boxed, or the runtime cannot compile. The caller keeps using reflection.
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
