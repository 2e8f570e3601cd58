using System.Reflection;

namespace Slimwire.Hosting;

/// <summary>One thing that can be called: a method, a constructor, or what stands for
/// one.</summary>
internal sealed class Overload
{
    /// <summary>Compiling a call costs about as much as so many by reflection.</summary>
    private const int CallsBeforeCompiling = 500;

    private readonly MethodInfo? method;
    private readonly int required;
    private Func<object?, object?[], object?> call;
    private int calls;

    public Overload(MethodBase member)
    {
        var declared = member.GetParameters();
        method = member as MethodInfo;
        Parameters = Array.ConvertAll(declared, TypeOf);
        IsStatic = member.IsStatic;
        Result = Awaiting.Of(method?.ReturnType ?? typeof(object));
        HasRest = declared.Length > 0 && IsRest(declared.Last());
        var single = declared.Take(declared.Length - (HasRest ? 1 : 0)).ToList();
        required = single.FindLastIndex(parameter => !parameter.IsOptional) + 1;
        if (member is ConstructorInfo constructor)
        {
            call = (target, values) => constructor.Invoke(values);
        }
        else
        {
            call = member.Invoke;
        }
    }

    public Overload(Type[] parameters, Type result, Func<object?, object?[], object?> call)
    {
        Parameters = parameters;
        required = parameters.Length;
        Result = Awaiting.Of(result);
        this.call = call;
    }

    public Type[] Parameters { get; }

    /// <summary>Whether the last parameter is <c>params</c>.</summary>
    public bool HasRest { get; }

    public bool IsStatic { get; }

    public Awaiting Result { get; }

    /// <summary>What <see cref="Arguments"/> has worked out of the parameters.</summary>
    public Target[]? Targets { get; set; }

    public bool Takes(int count) => count >= required && (HasRest || count <= Parameters.Length);

    public object? Call(object? target, object?[] values)
    {
        if (calls < CallsBeforeCompiling && ++calls == CallsBeforeCompiling && method != null)
        {
            call = DirectCall.Of(method) ?? call;
        }
        return call(target, values);
    }

    /// <summary>Its parameters' types, in brackets.</summary>
    public override string ToString()
    {
        return $"({string.Join(", ", Parameters.Select(type => type.Name))})";
    }

    /// <summary>C# marks <c>params</c> otherwise on a collection that is no array.</summary>
    private static bool IsRest(ParameterInfo parameter)
    {
        var marks = parameter.CustomAttributes.Select(mark => mark.AttributeType.Name);
        return parameter.IsDefined(typeof(ParamArrayAttribute))
            || (
                marks.Contains("ParamCollectionAttribute")
                && Collection.Of(parameter.ParameterType) != null
            );
    }

    /// <summary>An <c>in</c> parameter is passed as any other.</summary>
    private static Type TypeOf(ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        return type.IsByRef ? type.GetElementType() : type;
    }
}
