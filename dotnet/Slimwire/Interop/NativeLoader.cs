using System.Reflection;
using System.Runtime.InteropServices;

namespace Slimwire.Interop;

/// <summary>Finds native libraries where the runtime does not look by itself.</summary>
internal static class NativeLoader
{
    private static readonly Lazy<string> OwnLibrary = new(Find);
    private static bool isPrepared;

    /// <summary>
    /// Only the SDK's <c>.deps.json</c> makes a runtime look under <c>runtimes</c>, and .NET
    /// Framework, Mono and the runner have none. Mono seeks a library when it compiles a method
    /// that calls it, so this must run before any such method is entered.
    /// </summary>
    public static void Prepare()
    {
        lock (OwnLibrary)
        {
            if (!isPrepared && OwnLibrary.Value != null)
            {
                Use(OwnLibrary.Value);
            }
            isPrepared = true;
        }
    }

    private static string Find()
    {
        var assembly = typeof(NativeLoader).Assembly;
        var file = Platform.LibraryFile(Native.Library);
        // A program in a single file has no location, and a shadow copy is away from its
        // folder.
        var beside = assembly.Location == "" ? null : Path.GetDirectoryName(assembly.Location);
        var domain = AppDomain.CurrentDomain;
        var folders = new[] { beside, domain.BaseDirectory, domain.RelativeSearchPath }.Where(
            folder => folder != null && Directory.Exists(Path.Combine(folder, "runtimes"))
        );
        return folders
            .SelectMany(folder =>
                Platform
                    .RuntimeNames()
                    .Select(name => Path.Combine(folder, "runtimes", name, "native", file))
            )
            .FirstOrDefault(File.Exists);
    }

    private static void Use(string library)
    {
        if (Platform.IsMono)
        {
            MapOnMono(Native.Library, library);
        }
        else if (Platform.IsWindows)
        {
            // Once it is loaded, Windows finds it by its name alone.
            LoadLibraryW(library);
        }
        else
        {
            SetResolver(typeof(NativeLoader).Assembly);
        }
    }

    public static void MapOnMono(string name, string path)
    {
        mono_dllmap_insert(IntPtr.Zero, name, null, path, null);
    }

    public static IntPtr LoadOnCore(string path)
    {
        var load = NativeLibrary().GetMethod("Load", [typeof(string)]);
        return (IntPtr)load.Invoke(null, [path]);
    }

    private static Type NativeLibrary()
    {
        return typeof(object).Assembly.GetType("System.Runtime.InteropServices.NativeLibrary");
    }

    private static void SetResolver(Assembly assembly)
    {
        var set = NativeLibrary()?.GetMethod("SetDllImportResolver");
        if (set == null)
        {
            return;
        }
        Func<string, Assembly, DllImportSearchPath?, IntPtr> resolve = Resolve;
        var resolver = Delegate.CreateDelegate(
            set.GetParameters()[1].ParameterType,
            resolve.Method
        );
        try
        {
            set.Invoke(null, [assembly, resolver]);
        }
        catch (TargetInvocationException)
        {
            // The program has set a resolver of its own, which we leave in place.
        }
    }

    private static IntPtr Resolve(string name, Assembly assembly, DllImportSearchPath? path)
    {
        return name == Native.Library ? LoadOnCore(OwnLibrary.Value) : IntPtr.Zero;
    }

    [DllImport("kernel32", CharSet = CharSet.Unicode)]
    private static extern IntPtr LoadLibraryW(string path);

    [DllImport("__Internal", BestFitMapping = false)]
    private static extern void mono_dllmap_insert(
        IntPtr image,
        string library,
        string? function,
        string path,
        string? mappedFunction
    );
}
