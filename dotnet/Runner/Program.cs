using System.Reflection;
using System.Runtime.CompilerServices;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Serves a team's assemblies in the place of fitSharp's runner.</summary>
internal static class Program
{
    public static string Location => typeof(Program).Assembly.Location;

    public static string Folder => Path.GetDirectoryName(Location);

    /// <summary>With a team's <c>.deps.json</c> or base folder, the runtime no longer looks
    /// beside the runner.</summary>
    public static void FindBindingBesideRunner()
    {
        const string Binding = "Slimwire.Net";
        AppDomain.CurrentDomain.AssemblyResolve += (sender, sought) =>
            new AssemblyName(sought.Name).Name == Binding
                ? Assembly.LoadFrom(Path.Combine(Folder, Binding + ".dll"))
                : null;
    }

    private static void Main(string[] args)
    {
        FindBindingBesideRunner();
        // FitNesse should not wait for a thread that a fixture left.
        Environment.Exit(Notes.Explained(args, () => Start(args)));
    }

    /// <summary>
    /// This is separate from <c>Main</c>, which the runtime must be able to compile before it can find the binding.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Start(string[] args)
    {
        if (Array.IndexOf(args, "--help") >= 0 || Array.IndexOf(args, "-h") >= 0)
        {
            Console.WriteLine(CommandLine.Usage);
            return 0;
        }
        NativeLoader.Prepare();
        var settings = CommandLine.Read(args);
        var host = Platform.IsCore && settings.Starter == null ? HostCommand.For(settings) : null;
        if (host != null)
        {
            return Restart.With(host, args);
        }
        ProcessLife.Bind(settings.Starter);
        return Platform.IsCore ? Server.RunOnCore(settings) : Domain.Run(settings, args);
    }
}
