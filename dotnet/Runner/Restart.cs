using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Slimwire.Interop;

namespace Slimwire.Runner;

/// <summary>Starts the runner again, on the same standard streams.</summary>
internal static class Restart
{
    /// <summary>
    /// Returns the new runner's exit status. On Unix the new runner replaces this process, so this does not return.
    /// </summary>
    public static int With(List<string> host, string[] args)
    {
        var words = host.Concat(new[] { CommandLine.StarterFlag, $"{ProcessLife.Id}" })
            .Concat(args)
            .ToList();
        if (Platform.IsWindows)
        {
            var line = string.Join(" ", words.Skip(1).Select(Quoted));
            using var child = Process.Start(
                new ProcessStartInfo(words[0], line) { UseShellExecute = false }
            );
            child.WaitForExit();
            return child.ExitCode;
        }
        ProcessLife.RemoveRuntimeFiles();
        _ = execv(words[0], [.. words, null]);
        throw new StartException($"cannot start {words[0]}: {new Win32Exception().Message}");
    }

    /// <summary>On Windows a backslash is special only before a quotation mark.</summary>
    private static string Quoted(string word)
    {
        var quoted = new StringBuilder("\"");
        var backslashes = 0;
        foreach (var letter in word)
        {
            quoted.Append('\\', letter == '"' ? backslashes + 1 : 0).Append(letter);
            backslashes = letter == '\\' ? backslashes + 1 : 0;
        }
        return quoted.Append('\\', backslashes).Append('"').ToString();
    }

    [DllImport("libc", SetLastError = true, BestFitMapping = false)]
    private static extern int execv(string path, string?[] words);
}
