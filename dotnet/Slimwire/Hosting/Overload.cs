using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

internal delegate object? Invoker(object? target, object?[] values);

/// <summary>
/// Something that a page can call: a method, a constructor, or a property or field that acts as a method.
/// </summary>
internal sealed class Overload(string name, Type[] parameters, Type returnType, Invoker call)
{
    /// <summary>Compiling a call takes about as long as making this many by reflection.</summary>
    private const int CallsBeforeCompiling = 500;

    private Invoker call = call;
    private int calls;

    public string Name { get; } = name;

    public Type[] Parameters { get; } = parameters;

    public Type ReturnType { get; } = returnType;

    public Role Role { get; private init; } = Role.Method;

    /// <summary>Null for a constructor or a field.</summary>
    public MethodInfo? Method { get; private init; }

    /// <summary>How many parameters come before the optional ones.</summary>
    public int Required { get; private init; } = parameters.Length;

    /// <summary>Whether the last parameter is <c>params</c>.</summary>
    public bool HasRest { get; private init; }

    public bool IsStatic { get; init; }

    /// <summary>Whether it is called by the name of a property or a field.</summary>
    public bool IsProperty { get; init; }

    public Awaiting Result => field ??= new Awaiting(ReturnType, Method);

    /// <summary>The parameters' types as <see cref="Arguments"/> needs them, cached at the first call.</summary>
    public Target[]? Targets { get; set; }

    /// <summary>An accessor goes by the name of its property.</summary>
    public static Overload OnPage(MethodBase member)
    {
        if (!IsAccessor(member))
        {
            return Of(member);
        }
        var role = member.Name[0] == 'g' ? Role.Getter : Role.Setter;
        return Of(member, member.Name.Substring("get_".Length), role);
    }

    public static Overload Of(MethodBase member) =>
        Of(member, member.Name, member is ConstructorInfo ? Role.Constructor : Role.Method);

    public static bool IsAccessor(MethodBase member) =>
        member.IsSpecialName && member.Name.Split('_')[0] is "get" or "set";

    public object? Call(object? target, object?[] values)
    {
        if (calls < CallsBeforeCompiling && ++calls == CallsBeforeCompiling && Method != null)
        {
            call = DirectCall.Of(Method) ?? call;
        }
        return call(target, values);
    }

    private static Overload Of(MethodBase member, string name, Role role)
    {
        var declared = member.GetParameters();
        var method = member as MethodInfo;
        var hasRest = declared.Length > 0 && IsRest(declared.Last());
        var single = declared.Take(declared.Length - (hasRest ? 1 : 0)).ToList();
        Invoker call = member is ConstructorInfo constructor
            ? (_, values) => constructor.Invoke(values)
            : member.Invoke;
        return new Overload(
            name,
            Array.ConvertAll(declared, TypeOf),
            method?.ReturnType ?? typeof(object),
            call
        )
        {
            Role = role,
            Method = method,
            Required = single.FindLastIndex(parameter => !parameter.IsOptional) + 1,
            HasRest = hasRest,
            IsStatic = member.IsStatic,
            IsProperty = role is Role.Getter or Role.Setter,
        };
    }

    /// <summary>C# uses another attribute for <c>params</c> if the collection is not an array.</summary>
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
