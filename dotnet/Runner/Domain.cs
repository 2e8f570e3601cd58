using System.Reflection;
using System.Runtime.Versioning;
using Slimwire.Runner;

[assembly: TargetFramework(Domain.DefaultFramework)]

namespace Slimwire.Runner;

/// <summary>On .NET Framework and Mono, only a new application domain can have the fixtures'
/// base folder, target framework and configuration, with its binding redirects.</summary>
internal sealed class Domain : MarshalByRefObject
{
    /// <summary>A domain that names no framework gets the defaults of 4.0, old TLS among
    /// them.</summary>
    public const string DefaultFramework = ".NETFramework,Version=v4.8";

    public static int Run(Settings settings, string[] args)
    {
        RefuseModernAssemblies(settings);
        // netstandard2.0 lacks the means to set a domain up, so these calls go by reflection.
        var setupType = typeof(object).Assembly.GetType("System.AppDomainSetup");
        var setup = Activator.CreateInstance(setupType);
        void Set(string name, string? value) => setupType.GetProperty(name).SetValue(setup, value);
        Set("ApplicationBase", settings.BaseFolder);
        Set("ConfigurationFile", settings.ConfigurationFile ?? Program.Location + ".config");
        Set("PrivateBinPath", settings.PrivateBinPath);
        Set("TargetFrameworkName", FrameworkOf(settings));

        var evidenceType = typeof(object).Assembly.GetType("System.Security.Policy.Evidence");
        var createDomain = DomainMethod("CreateDomain", typeof(string), evidenceType, setupType);
        var domain = createDomain.Invoke(null, ["fixtures", null, setup]);
        var create = DomainMethod("CreateInstanceFromAndUnwrap", typeof(string), typeof(string));
        var inside = (Domain)create.Invoke(domain, [Program.Location, typeof(Domain).FullName]);
        return inside.Serve(args);
    }

    private static void RefuseModernAssemblies(Settings settings)
    {
        foreach (var assembly in settings.Assemblies)
        {
            if (AssemblyFile.TargetOf(assembly) is { Identifier: ".NETCoreApp" } target)
            {
                throw new StartException(
                    $"{assembly} was built for .NET {target.Version}, which Mono and .NET Framework "
                        + $"cannot run. Start the runner with dotnet: dotnet {Program.Location}"
                );
            }
        }
    }

    /// <summary>The newest .NET Framework that one of the fixtures' assemblies targets.</summary>
    public static string FrameworkOf(Settings settings)
    {
        var newest = settings
            .Assemblies.Select(AssemblyFile.TargetOf)
            .Where(target => target?.Identifier == ".NETFramework")
            .OrderBy(target => target!.Version)
            .LastOrDefault();
        return newest?.FullName ?? DefaultFramework;
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Performance",
        "CA1822",
        Justification = "Only a call on an instance crosses into its domain."
    )]
    public int Serve(string[] args)
    {
        Program.FindBindingBesideRunner();
        return Notes.Explained(args, () => Server.Run(CommandLine.Read(args)));
    }

    private static MethodInfo DomainMethod(string name, params Type[] parameters) =>
        typeof(AppDomain).GetMethod(name, parameters);
}
