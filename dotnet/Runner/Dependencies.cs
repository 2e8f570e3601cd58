using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>What an assembly's <c>.deps.json</c> lists for this platform, and where those files
/// are.</summary>
internal sealed class Dependencies
{
    private readonly string folder;
    private readonly string[] platforms = Platform.RuntimeNames();

    public Dependencies(string assembly)
    {
        File = FileOf(assembly);
        folder = Path.GetDirectoryName(File);
        var root = Json.Read(File);
        Target = root["runtimeTarget"]["name"].Text ?? "";
        foreach (var library in root["targets"][Target].Children)
        {
            var package =
                root["libraries"][library.Name]["path"].Text ?? library.Name.ToLowerInvariant();
            Assemblies.AddRange(Locate(AssetsOf(library, "runtime"), package));
            NativeLibraries.AddRange(Locate(AssetsOf(library, "native"), package));
            Locate(library["resources"].Children, package);
            Libraries.Add(library.Name.Split('/')[0]);
        }
    }

    /// <summary>Where <c>dotnet build</c> leaves a class library's packages.</summary>
    public static string PackageFolder
    {
        get
        {
            var home = Environment.GetEnvironmentVariable(
                Platform.IsWindows ? "USERPROFILE" : "HOME"
            );
            var named = Environment.GetEnvironmentVariable("NUGET_PACKAGES");
            var usual = Path.Combine(home ?? "", ".nuget", "packages");
            return Path.GetFullPath(string.IsNullOrEmpty(named) ? usual : named);
        }
    }

    public string File { get; }

    /// <summary>Such as <c>.NETCoreApp,Version=v8.0</c>.</summary>
    public string Target { get; }

    public List<string> Libraries { get; } = [];

    public List<string> Assemblies { get; } = [];

    public List<string> NativeLibraries { get; } = [];

    /// <summary>The listed files that could not be found.</summary>
    public List<string> Missing { get; } = [];

    public static bool AreListedFor(string assembly) => System.IO.File.Exists(FileOf(assembly));

    private static string FileOf(string assembly) => Path.ChangeExtension(assembly, ".deps.json");

    /// <summary>The assets for the most specific platform that has any, or else the portable ones.</summary>
    private IEnumerable<Json> AssetsOf(Json library, string kind)
    {
        var byPlatform = library["runtimeTargets"]
            .Children.Where(asset => asset["assetType"].Text == kind)
            .ToLookup(asset => asset["rid"].Text);
        var platform = platforms.FirstOrDefault(byPlatform.Contains);
        return platform == null ? library[kind].Children : byPlatform[platform];
    }

    private List<string> Locate(IEnumerable<Json> assets, string package)
    {
        var found = new List<string>();
        // NuGet's mark for an empty folder.
        foreach (var asset in assets.Where(asset => Path.GetFileName(asset.Name) != "_._"))
        {
            var published =
                asset["rid"].Text != null
                    ? asset.Name
                    : Path.Combine(asset["locale"].Text ?? "", Path.GetFileName(asset.Name));
            var places = new[]
            {
                Path.Combine(folder, published),
                Path.Combine(PackageFolder, package, asset.Name),
            };
            var path = places.FirstOrDefault(System.IO.File.Exists);
            (path == null ? Missing : found).Add(
                path == null ? asset.Name : Path.GetFullPath(path)
            );
        }
        return found;
    }
}
