using System.Reflection;
using Slimwire.Hosting.FitSharp;

namespace Slimwire.Runner;

/// <summary>The suite's <c>Converter&lt;T&gt;</c> operators. The runner does not refer to
/// fitSharp.dll, so it knows them by name.</summary>
internal sealed class Operators
{
    private const BindingFlags Any =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;

    private readonly List<Type> converters = [];

    public Operators(Settings settings, FitSharpClasses classes)
    {
        foreach (var name in settings.Operators)
        {
            var type = classes.Written(name);
            if (ConverterBase(type) != null)
            {
                converters.Add(type!);
                continue;
            }
            var reason = type == null ? "no assembly has that class" : "it is no Converter<T>";
            settings.Warnings.Add($"the operator {name} is not followed: {reason}");
        }
    }

    /// <summary>If two converters serve one type, the later one is used.</summary>
    public void AddTo(FitSharpHabits habits)
    {
        var instances = converters.ConvertAll(type =>
            Activator.CreateInstance(type, nonPublic: true)
        );
        foreach (var instance in instances)
        {
            var kind = ConverterBase(instance.GetType())!;
            var methods = kind.GetMethods(Any).Where(method => method.IsAbstract).ToList();
            var parse = methods.First(method => method.Name == "Parse");
            var compose = methods.First(method => method.Name == "Compose");
            habits.Converters[kind.GenericTypeArguments[0]] = new FitSharpConverter(
                text => parse.Invoke(instance, [text]),
                value => (string?)compose.Invoke(instance, [value])
            );
        }
        GiveProcessor(instances);
    }

    /// <summary>A converter may hand its parts to <c>Processor</c>. It gets fitSharp's own, which
    /// knows the suite's converters, but not the page's symbols.</summary>
    private static void GiveProcessor(List<object> instances)
    {
        var fitSharp = ConverterBase(instances.FirstOrDefault()?.GetType())?.Assembly;
        if (fitSharp?.GetType("fitSharp.Slim.Service.Service") is not { } serviceType)
        {
            return;
        }
        var memory = Activator.CreateInstance(
            fitSharp.GetType("fitSharp.Machine.Engine.TypeDictionary")
        );
        var service = Activator.CreateInstance(serviceType, memory);
        var operators = serviceType
            .GetProperty("Operators", Any | BindingFlags.DeclaredOnly)
            .GetValue(service);
        var add = operators
            .GetType()
            .GetMethods()
            .First(method => method.Name == "Add" && method.GetParameters().Length == 2);
        const int AboveBuiltIn = 1;
        foreach (var instance in instances)
        {
            add.Invoke(operators, [instance, AboveBuiltIn]);
            instance.GetType().GetProperty("Processor").SetValue(instance, service);
        }
    }

    private static Type? ConverterBase(Type? type)
    {
        while (
            type != null && $"{type.Namespace}.{type.Name}" != "fitSharp.Slim.Operators.Converter`1"
        )
        {
            type = type.BaseType;
        }
        return type;
    }
}
