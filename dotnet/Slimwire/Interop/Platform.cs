using System.Reflection;

namespace Slimwire.Interop;

/// <summary>What this process runs on.</summary>
internal static class Platform
{
    public static bool IsWindows => Path.DirectorySeparatorChar == '\\';

    public static bool IsMono => Type.GetType("Mono.Runtime") != null;

    /// <summary>.NET Core, or .NET 5 and later.</summary>
    public static bool IsCore => typeof(object).Assembly.GetName().Name != "mscorlib";

    public static bool IsMac => !IsWindows && Directory.Exists("/System/Library/CoreServices");

    /// <summary>NuGet's names for it, the most exact first.</summary>
    public static string[] RuntimeNames()
    {
        var systems =
            IsWindows ? new[] { "win" }
            : IsMac ? ["osx", "unix"]
            : IsMusl() ? ["linux-musl", "linux", "unix"]
            : ["linux", "unix"];
        var processor = Processor();
        return systems
            .SelectMany(system => new[] { $"{system}-{processor}", system })
            .Concat(new[] { "any" })
            .ToArray();
    }

    /// <summary>The file that <c>DllImport</c> means by a name.</summary>
    public static string LibraryFile(string name)
    {
        return IsWindows ? name + ".dll" : $"lib{name}.{(IsMac ? "dylib" : "so")}";
    }

    private static bool IsMusl()
    {
        const string Maps = "/proc/self/maps";
        return File.Exists(Maps) && File.ReadAllText(Maps).Contains("/ld-musl-");
    }

    /// <summary>The architecture of this process. For an AnyCPU assembly, that is known only at run time.</summary>
    private static string Processor()
    {
        var name = "System.Runtime.InteropServices.RuntimeInformation";
        var information = Type.GetType(name) ?? (IsCore ? Type.GetType($"{name}, {name}") : null);
        var flags = BindingFlags.Public | BindingFlags.Static;
        var known = information?.GetProperty("ProcessArchitecture", flags)?.GetValue(null);
        return known?.ToString().ToLowerInvariant() ?? (IntPtr.Size == 8 ? "x64" : "x86");
    }
}
