using System.Diagnostics;
using System.Runtime.InteropServices;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Makes sure that no process and no temporary file is left behind, even if the runner is killed.</summary>
internal static class ProcessLife
{
    public static int Id => Platform.IsWindows ? Process.GetCurrentProcess().Id : getpid();

    /// <summary>What .NET keeps in the temporary folder, for debuggers to attach.</summary>
    private static string[] RuntimeFiles => [$"clr-debug-pipe-{Id}-*", $"dotnet-diagnostic-{Id}-*"];

    public static void Bind(int? starter)
    {
        if (!Platform.IsWindows)
        {
            SweepAfterTheEnd();
        }
        else if (starter != null)
        {
            new Thread(() => EndWith(starter.Value)) { IsBackground = true }.Start();
        }
    }

    public static void RemoveRuntimeFiles()
    {
        var folder = Path.GetTempPath();
        var patterns = Directory.Exists(folder) ? RuntimeFiles : [];
        foreach (var file in patterns.SelectMany(pattern => Directory.GetFiles(folder, pattern)))
        {
            File.Delete(file);
        }
    }

    /// <summary>A runtime that is killed leaves its files. A shell waits on a pipe that closes
    /// when this process ends, and removes them.</summary>
    private static void SweepAfterTheEnd()
    {
        var files = RuntimeFiles.Select(pattern => "\"${TMPDIR:-/tmp}\"/" + pattern);
        var script =
            "trap '' HUP INT TERM; exec >/dev/null 2>&1; read -r nothing; "
            + $"exec rm -f {string.Join(" ", files)} /dev/shm/mono.{Id}";
        // The mode "e" keeps a fixture's child processes from inheriting the pipe. macOS lacks that mode.
        popen(script, Platform.IsMac ? "w" : "we");
    }

    /// <summary>Exits when the starter does, since FitNesse kills only the process that it started.</summary>
    private static void EndWith(int starter)
    {
        try
        {
            Process.GetProcessById(starter).WaitForExit();
        }
        catch (ArgumentException)
        {
            // It has ended already.
        }
        Process.GetCurrentProcess().Kill();
    }

    [DllImport("libc")]
    private static extern int getpid();

    [DllImport("libc", BestFitMapping = false)]
    private static extern IntPtr popen(string command, string mode);
}
