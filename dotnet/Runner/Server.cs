using System.Globalization;
using System.Reflection;
using Slimwire.Hosting.FitSharp;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Applies the settings and serves. It runs in the same process and domain as the fixtures.</summary>
internal static class Server
{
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
        var habits = new FitSharpHabits(classes);
        var operators = new Operators(settings, classes);
        var sections = new OwnSections(settings, classes);
        var apartment = ApartmentOf(settings);
        SetCulture(settings.Culture);
        var args = settings.ServerArguments.ToArray();
        if (assemblies.Count == 0)
        {
            settings.Warnings.Add("no assembly is named: add %p to the command, or use -c");
        }
        settings.Warnings.ForEach(warning => Notes.Say(args, "warning: " + warning));
        // The team's code runs only once its prints go to FitNesse's log.
        void prepare()
        {
            sections.Call(habits);
            operators.AddTo(habits);
        }
        int serve() => SlimServer.Serve(args, habits, prepare);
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
            throw new StartException(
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
            throw new StartException($"this runtime does not know the culture {name}");
        }
    }
}
