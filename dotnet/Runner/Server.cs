using System.Globalization;
using System.Reflection;
using Slimwire.Hosting.FitSharp;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Follows the settings, in the process and the domain that the fixtures run
/// in.</summary>
internal static class Server
{
    private const string ConverterName = "fitSharp.Slim.Operators.Converter`1";

    public static int RunOnCore(Settings settings)
    {
        AppDomain.CurrentDomain.SetData("APP_CONTEXT_BASE_DIRECTORY", settings.BaseFolder);
        if (settings.ConfigurationFile != null)
        {
            AppDomain.CurrentDomain.SetData("APP_CONFIG_FILE", settings.ConfigurationFile);
        }
        return Run(settings);
    }

    public static int Run(Settings settings)
    {
        NativeLoader.Prepare();
        var loader = new Loader(settings);
        var assemblies = settings.Assemblies.Select(loader.Load).ToList();
        var classes = new FitSharpClasses(assemblies, settings.Namespaces.ToArray());
        var converters = ConvertersOf(settings, classes);
        var apartment = ApartmentOf(settings);
        SetCulture(settings.Culture);
        var args = settings.ServerArguments.ToArray();
        if (assemblies.Count == 0)
        {
            settings.Warnings.Add("no assembly is named: add %p to the command, or use -c");
        }
        settings.Warnings.ForEach(warning => Notes.Say(args, "warning: " + warning));
        int serve() =>
            SlimServer.Serve(args, new FitSharpHabits(classes), () => converters.ForEach(Register));
        if (apartment == null)
        {
            return serve();
        }
        var status = 0;
        var thread = new Thread(() => status = Notes.Explained(args, serve));
        thread.SetApartmentState(apartment.Value);
        thread.Start();
        thread.Join();
        return status;
    }

    private static ApartmentState? ApartmentOf(Settings settings)
    {
        if (settings.Apartment == null)
        {
            return null;
        }
        if (!Enum.TryParse(settings.Apartment, ignoreCase: true, result: out ApartmentState state))
        {
            throw new RefusalException(
                $"the ApartmentState {settings.Apartment} is neither STA nor MTA"
            );
        }
        if (!Platform.IsWindows)
        {
            settings.Warnings.Add("<ApartmentState> is not followed: only Windows has apartments");
            return null;
        }
        return state;
    }

    private static void SetCulture(string? name)
    {
        if (name == null)
        {
            return;
        }
        try
        {
            var isInvariant = string.Equals(name, "invariant", StringComparison.OrdinalIgnoreCase);
            CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(isInvariant ? "" : name);
        }
        catch (CultureNotFoundException)
        {
            throw new RefusalException($"this runtime does not know the culture {name}");
        }
    }

    private static List<Type> ConvertersOf(Settings settings, FitSharpClasses classes)
    {
        var converters = new List<Type>();
        foreach (var name in settings.Operators)
        {
            var type = classes.Written(name);
            if (ConverterBase(type) != null)
            {
                converters.Add(type!);
            }
            else
            {
                var reason = type == null ? "no assembly has that class" : "it is no Converter<T>";
                settings.Warnings.Add($"the operator {name} is not followed: {reason}");
            }
        }
        return converters;
    }

    private static Type? ConverterBase(Type? type)
    {
        while (type != null && $"{type.Namespace}.{type.Name}" != ConverterName)
        {
            type = type.BaseType;
        }
        return type;
    }

    private static void Register(Type converter)
    {
        var kind = ConverterBase(converter)!;
        var converted = kind.GenericTypeArguments[0];
        var flags = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance;
        var methods = kind.GetMethods(flags).Where(method => method.IsAbstract).ToList();
        var parse = methods.First(method => method.Name == "Parse");
        var compose = methods.First(method => method.Name == "Compose");
        var instance = Activator.CreateInstance(converter, nonPublic: true);
        SlimConverters.Register(
            converted,
            text => parse.Invoke(instance, [text]),
            value => (string)compose.Invoke(instance, [value])
        );
    }
}
