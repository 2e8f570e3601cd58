namespace Slimwire.Runner;

/// <summary>What the command line and the suite's configuration ask for. All paths are absolute.</summary>
internal sealed class Settings
{
    public List<string> Assemblies { get; } = [];

    /// <summary>Where else assemblies are sought.</summary>
    public List<string> Folders { get; } = [];

    public List<string> Namespaces { get; } = [];

    public List<string> Operators { get; } = [];

    /// <summary>The elements of the suite's configuration that the runner itself does not know.</summary>
    public List<Setting> Unknown { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>FitNesse's flags and the port.</summary>
    public List<string> ServerArguments { get; } = [];

    public string? Runner { get; set; }

    public string? Apartment { get; set; }

    public string? Culture { get; set; }

    public string? AppConfig { get; set; }

    public string? ApplicationBase { get; set; }

    public string? PrivateBinPath { get; set; }

    /// <summary>The id of the process that has started the runner again, or null.</summary>
    public int? Starter { get; set; }

    /// <summary>The assembly whose build says how to run: the first with a <c>.deps.json</c>,
    /// or else the first.</summary>
    public string MainAssembly
    {
        get
        {
            return Assemblies.FirstOrDefault(Dependencies.AreListedFor)
                ?? Assemblies.FirstOrDefault();
        }
    }

    public string BaseFolder
    {
        get
        {
            var folder = ApplicationBase ?? Path.GetDirectoryName(MainAssembly) ?? Program.Folder;
            return folder.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar;
        }
    }

    /// <summary>
    /// The configuration file that was named, or else the one that the build made from <c>App.config</c>.
    /// </summary>
    public string ConfigurationFile
    {
        get
        {
            return AppConfig
                ?? Assemblies.Select(path => path + ".config").FirstOrDefault(File.Exists);
        }
    }

    /// <summary>
    /// Makes a path absolute, whichever platform's separators it has. If the file does not exist, it is also sought in
    /// <paramref name="otherwiseIn"/>.
    /// </summary>
    public static string FullPath(string written, params IEnumerable<string> otherwiseIn)
    {
        var path = written.Trim().Trim('"');
        if (path.StartsWith("file:///", StringComparison.OrdinalIgnoreCase))
        {
            path = new Uri(path).LocalPath;
        }
        var portable = path.Replace('\\', Path.DirectorySeparatorChar);
        string[] candidates =
        [
            path,
            portable,
            .. otherwiseIn.Select(folder => Path.Combine(folder, portable)),
        ];
        return Path.GetFullPath(candidates.FirstOrDefault(Exists) ?? portable);
    }

    public static bool Exists(string path) => File.Exists(path) || Directory.Exists(path);

    /// <summary>
    /// Skips what FitNesse itself puts into <c>%p</c>: its own jar, or a placeholder if the page has no path.
    /// </summary>
    public void AddAssembly(string written, params IEnumerable<string> otherwiseIn)
    {
        var name = written.Trim().Trim('"');
        if (
            name == ""
            || name == "defaultPath"
            || name.EndsWith(".jar", StringComparison.OrdinalIgnoreCase)
        )
        {
            return;
        }
        var path = FullPath(name, otherwiseIn);
        var list = Directory.Exists(path) ? Folders : Assemblies;
        if (!list.Contains(path))
        {
            list.Add(path);
        }
    }
}
