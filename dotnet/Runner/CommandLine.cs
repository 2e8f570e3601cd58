using System.Globalization;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>fitSharp's command line, with a Slim server's after it.</summary>
internal static class CommandLine
{
    public const string StarterFlag = "--started-by";
    public const string Usage =
        "usage: slimwire-dotnet [-r RUNNER] [-c SUITE.xml] [-a APP.config] [-f FOLDER,...] "
        + "[ASSEMBLY;...] [SLIM FLAGS] PORT";

    private const string SlimRunner = "fitSharp.Slim.Service.Runner";
    private static readonly string[] PathMarks = [".dll", ".exe", ".jar", "defaultpath"];

    public static Settings Read(string[] args)
    {
        var settings = new Settings();
        // A suite's assemblies are sought in the folders of -f, wherever that flag stands.
        for (var index = 1; index < args.Length; index++)
        {
            if (args[index - 1] == "-f")
            {
                var folders = args[index].Split([','], StringSplitOptions.RemoveEmptyEntries);
                settings.Folders.AddRange(folders.Select(folder => Settings.FullPath(folder)));
            }
        }
        for (var rest = new Queue<string>(args); rest.Count > 0;)
        {
            var word = rest.Dequeue();
            if (new[] { "-r", "-c", "-a", "-f", StarterFlag }.Contains(word))
            {
                var value =
                    rest.Count > 0
                        ? rest.Dequeue()
                        : throw new StartException($"'{word}' needs a value; {Usage}");
                Follow(settings, word, value);
            }
            else if (IsPathList(word))
            {
                PathsIn(word).ForEach(path => settings.AddAssembly(path));
            }
            else
            {
                settings.ServerArguments.Add(word);
            }
        }
        CheckRunner(settings);
        if (settings.AppConfig != null && !File.Exists(settings.AppConfig))
        {
            throw new StartException(
                $"the application's configuration {settings.AppConfig} is not there"
            );
        }
        return settings;
    }

    private static void Follow(Settings settings, string flag, string value)
    {
        switch (flag)
        {
            case "-r":
                settings.Runner = value;
                break;
            case "-c":
                SuiteConfiguration.Read(Settings.FullPath(value), settings);
                break;
            case "-a":
                settings.AppConfig = Settings.FullPath(value);
                break;
            case StarterFlag:
                settings.Starter = int.Parse(value, CultureInfo.InvariantCulture);
                break;
        }
    }

    /// <summary>
    /// Whether this is a list of assemblies. No flag of a server looks like one, and nor does a flag's value.
    /// </summary>
    private static bool IsPathList(string word)
    {
        return PathMarks.Any(word.ToLowerInvariant().Contains)
            || word.IndexOfAny("/\\;".ToCharArray()) >= 0;
    }

    /// <summary>fitSharp splits at semicolons. Away from Windows, FitNesse joins with colons
    /// unless it is told otherwise.</summary>
    private static List<string> PathsIn(string list)
    {
        static bool isOne(string path) =>
            Platform.IsWindows
            || Settings.Exists(path)
            || path.StartsWith("file:", StringComparison.Ordinal);
        return list.Split(';').SelectMany(path => isOne(path) ? [path] : path.Split(':')).ToList();
    }

    /// <summary>The part after a comma is the path of fitSharp.dll, which fixtures may need.</summary>
    private static void CheckRunner(Settings settings)
    {
        var parts = (settings.Runner ?? SlimRunner).Split(',');
        if (!string.Equals(parts[0].Trim(), SlimRunner, StringComparison.OrdinalIgnoreCase))
        {
            throw new StartException(
                $"the runner {parts[0]} is not supported: only {SlimRunner} is. "
                    + "Keep fitSharp for Fit tables"
            );
        }
        if (parts.Length > 1)
        {
            settings.Folders.Add(Path.GetDirectoryName(Settings.FullPath(parts[1])));
        }
    }
}
