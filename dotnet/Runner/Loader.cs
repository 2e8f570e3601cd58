using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Loads a team's assemblies, and finds what the runtime does not: the files of each
/// <c>.deps.json</c>, and then those beside any assembly or in a folder that is
/// named.</summary>
internal sealed class Loader
{
    private readonly List<Dependencies> listed;
    private readonly List<string> folders;

    /// <summary>.NET's <c>AssemblyLoadContext.Default</c>, or null.</summary>
    private readonly object? context;

    public Loader(Settings settings)
    {
        listed = settings
            .Assemblies.Where(Dependencies.AreListedFor)
            .Select(path => new Dependencies(path))
            .ToList();
        var privateFolders = (settings.PrivateBinPath ?? "")
            .Split(';')
            .Select(name => Path.Combine(settings.BaseFolder, name));
        folders = settings
            .Assemblies.Select(Path.GetDirectoryName)
            .Concat(settings.Folders)
            .Concat(privateFolders)
            .ToList();
        var contexts = typeof(object).Assembly.GetType("System.Runtime.Loader.AssemblyLoadContext");
        context = Platform.IsCore ? contexts.GetProperty("Default").GetValue(null) : null;
        AppDomain.CurrentDomain.AssemblyResolve += (sender, sought) =>
            Resolve(new AssemblyName(sought.Name));
        if (context != null)
        {
            Func<Assembly, string, IntPtr> resolve = ResolveNative;
            contexts.GetEvent("ResolvingUnmanagedDll").AddEventHandler(context, resolve);
        }
        else if (Platform.IsMono)
        {
            PrepareMono();
        }
    }

    /// <summary>The assembly, with all of its public classes.</summary>
    public Assembly Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new StartException(
                $"cannot load {path}: there is no such file. Build it, or correct !path or the suite's configuration"
            );
        }
        try
        {
            var assembly = Open(path);
            assembly.GetExportedTypes();
            return assembly;
        }
        catch (SystemException thrown)
        {
            var cause =
                (thrown as ReflectionTypeLoadException)?.LoaderExceptions.FirstOrDefault()
                ?? thrown;
            var advice =
                cause is BadImageFormatException
                    ? "It is no .NET assembly, or one for another processor"
                    : "Put what it needs beside it, or name that folder with -f";
            throw new StartException($"cannot load {path}: {cause.Message.Trim()} {advice}");
        }
    }

    /// <summary><c>LoadFrom</c> would have .NET take whatever lies beside the file, such as the
    /// placeholder for a platform's own assembly.</summary>
    private Assembly Open(string path)
    {
        if (context == null)
        {
            return Assembly.LoadFrom(path);
        }
        var load = context.GetType().GetMethod("LoadFromAssemblyPath");
        return (
            (Func<string, Assembly>)load.CreateDelegate(typeof(Func<string, Assembly>), context)
        )(path);
    }

    private Assembly? Resolve(AssemblyName name)
    {
        var known = listed
            .SelectMany(list => list.Assemblies)
            .Where(path => IsNamed(path, name.Name));
        var beside = folders
            .Select(folder => Path.Combine(folder, name.CultureName ?? "", name.Name))
            .SelectMany(stem => new[] { stem + ".dll", stem + ".exe" });
        var found = known.Concat(beside).FirstOrDefault(File.Exists);
        return found == null ? null : Open(found);
    }

    private IntPtr ResolveNative(Assembly assembly, string name)
    {
        var known = listed
            .SelectMany(list => list.NativeLibraries)
            .Where(path => ImportNames(path).Contains(name));
        var beside = folders.SelectMany(folder =>
            new[] { name, Platform.LibraryFile(name) }.Select(file => Path.Combine(folder, file))
        );
        var found = known.Concat(beside).FirstOrDefault(File.Exists);
        return found == null ? IntPtr.Zero : NativeLoader.LoadOnCore(found);
    }

    /// <summary>
    /// Mono raises no event for a missing native library, and silently loads a placeholder assembly from the base
    /// folder. So each library and assembly is registered with it beforehand.
    /// </summary>
    private void PrepareMono()
    {
        foreach (var path in listed.SelectMany(list => list.NativeLibraries))
        {
            Array.ForEach(ImportNames(path), name => NativeLoader.MapOnMono(name, path));
        }
        var forPlatform = $"{Path.DirectorySeparatorChar}runtimes{Path.DirectorySeparatorChar}";
        foreach (
            var path in listed
                .SelectMany(list => list.Assemblies)
                .Where(path => path.Contains(forPlatform))
        )
        {
            Open(path);
        }
    }

    private static bool IsNamed(string path, string name)
    {
        return string.Equals(
            Path.GetFileNameWithoutExtension(path),
            name,
            StringComparison.OrdinalIgnoreCase
        );
    }

    /// <summary>What a <c>DllImport</c> may call this file.</summary>
    private static string[] ImportNames(string path)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        var bare = stem.StartsWith("lib", StringComparison.Ordinal) ? stem.Substring(3) : stem;
        return [Path.GetFileName(path), stem, bare];
    }
}
