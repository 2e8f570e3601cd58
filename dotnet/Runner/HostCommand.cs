using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>
/// The <c>dotnet exec</c> that starts the runner as the fixtures' own program would be started.
/// Only the host can choose a runtime, add a shared framework, or put a package before the
/// framework's own copy. It needs no file to be written.
/// </summary>
internal static class HostCommand
{
    private const string Core = "Microsoft.NETCore.App";
    private const string Web = "Microsoft.AspNetCore.App";
    private const string Desktop = "Microsoft.WindowsDesktop.App";
    private static readonly Version Oldest = new(3, 1);

    /// <summary>The folder of the <c>dotnet</c> command, which holds
    /// <c>shared/FRAMEWORK/VERSION</c>.</summary>
    private static string Root
    {
        get
        {
            return Path.GetFullPath(
                Path.Combine(
                    Path.GetDirectoryName(typeof(object).Assembly.Location),
                    "..",
                    "..",
                    ".."
                )
            );
        }
    }

    /// <summary>
    /// The command, without the runner's own arguments. Null if this process can load the fixtures itself.
    /// </summary>
    public static List<string>? For(Settings settings)
    {
        var main = settings.MainAssembly;
        var dotnet = Path.Combine(Root, Platform.IsWindows ? "dotnet.exe" : "dotnet");
        if (main == null || !Dependencies.AreListedFor(main) || !File.Exists(dotnet))
        {
            return null;
        }
        var listed = settings
            .Assemblies.Where(Dependencies.AreListedFor)
            .Select(path => new Dependencies(path))
            .ToList();
        var words = new List<string> { dotnet, "exec" };
        words.AddRange(Runtime(settings, listed));
        // `dotnet` refuses a .deps.json that lists a missing file. That of a self-contained program names another
        // runtime.
        var isWhole =
            listed[0].Missing.Count == 0
            && !listed[0]
                .Libraries.Any(name => name.StartsWith("runtimepack.", StringComparison.Ordinal));
        if (isWhole)
        {
            words.AddRange(new[] { "--depsfile", listed[0].File });
            if (Directory.Exists(Dependencies.PackageFolder))
            {
                words.AddRange(new[] { "--additionalprobingpath", Dependencies.PackageFolder });
            }
        }
        words.Add(Program.Location);
        return words;
    }

    private static string[] Runtime(Settings settings, List<Dependencies> listed)
    {
        var wanted = listed.Select(list => VersionOf(list.Target)).Max() ?? Environment.Version;
        wanted = new[] { new Version(wanted.Major, wanted.Minor), Oldest }.Max();
        var core =
            Installed(Core, wanted)
            ?? throw new StartException(
                $"{settings.MainAssembly} needs .NET {wanted}, and {Root} has none so new: install that runtime"
            );
        var unknownNeeds = LibraryFramework(settings, wanted, core);
        var programs = settings
            .Assemblies.Select(path => Path.ChangeExtension(path, ".runtimeconfig.json"))
            .ToList();
        var needed = programs
            .SelectMany(file =>
                File.Exists(file) ? FrameworksIn(file).Keys.ToArray() : [unknownNeeds]
            )
            .Where(name => name != Core)
            .ToList();
        var own = programs.FirstOrDefault(file => Provides(file, needed, wanted));
        if (own != null)
        {
            return ["--runtimeconfig", own, "--roll-forward", "Major"];
        }
        var framework =
            new[] { Desktop, Web }.FirstOrDefault(name =>
                needed.Contains(name) && Fits(Installed(name, wanted), core)
            ) ?? Core;
        var config = Path.Combine(Program.Folder, "frameworks", framework + ".json");
        return ["--runtimeconfig", config, "--fx-version", Installed(framework, wanted)];
    }

    /// <summary>
    /// A class library does not say which shared framework it needs, and loading an extra one does no harm.
    /// </summary>
    private static string LibraryFramework(Settings settings, Version wanted, string core)
    {
        var isDesktop = Platform.IsWindows && settings.Assemblies.Any(AssemblyFile.UsesDesktop);
        string[] frameworks = isDesktop ? [Desktop, Web] : [Web, Desktop];
        return frameworks.FirstOrDefault(name => Fits(Installed(name, wanted), core)) ?? Core;
    }

    /// <summary>Whether a program's own configuration has all that is needed, and is new enough.</summary>
    private static bool Provides(string file, List<string> needed, Version wanted)
    {
        var frameworks = File.Exists(file) ? FrameworksIn(file) : [];
        return needed.All(frameworks.ContainsKey)
            && frameworks.Values.Any(version => version >= wanted);
    }

    private static Dictionary<string, Version?> FrameworksIn(string file)
    {
        var options = Json.Read(file)["runtimeOptions"];
        var versions = new Dictionary<string, Version?>();
        foreach (var framework in options["frameworks"].Children.Append(options["framework"]))
        {
            if (framework["name"].Text is { } name)
            {
                versions[name] = VersionOf(framework["version"].Text);
            }
        }
        return versions;
    }

    /// <summary>A shared framework runs on the runtime of its own version, or a later
    /// patch.</summary>
    private static bool Fits(string framework, string core)
    {
        var version = VersionOf(framework);
        return version?.Major == VersionOf(core)!.Major && version <= VersionOf(core);
    }

    /// <summary>The latest patch of the oldest version that is new enough, or null.</summary>
    private static string Installed(string framework, Version wanted)
    {
        var folder = Path.Combine(Root, "shared", framework);
        var names = Directory.Exists(folder) ? Directory.GetDirectories(folder) : [];
        return names
            .Where(path => File.Exists(Path.Combine(path, framework + ".deps.json")))
            .Select(Path.GetFileName)
            .Where(name => VersionOf(name) >= wanted)
            .OrderBy(name => VersionOf(name)!.Major)
            .ThenByDescending(VersionOf)
            .FirstOrDefault();
    }

    /// <summary>
    /// The version in <c>8.0.1-rc.2</c>, or in <c>.NETCoreApp,Version=v8.0/linux-x64</c>. Null for any other target,
    /// such as .NET Standard.
    /// </summary>
    private static Version? VersionOf(string? text)
    {
        var number = text?.Replace(".NETCoreApp,Version=v", "").Split('-', '/')[0];
        return Version.TryParse(number, out var version) ? version : null;
    }
}
