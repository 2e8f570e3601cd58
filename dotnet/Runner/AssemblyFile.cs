using System.Runtime.Versioning;
using System.Text;
using System.Text.RegularExpressions;

namespace Slimwire.Runner;

/// <summary>
/// Finds out what the runner must know about an assembly before loading it. No metadata reader is available on every
/// runtime, so this searches the file's bytes.
/// </summary>
internal static class AssemblyFile
{
    /// <summary>An attribute's value starts with 01 00. Then come the text's length, the text, and
    /// the number of named arguments.</summary>
    private const string TargetAttribute =
        @"\x01\x00[\x10-\x7f](\.NET[A-Za-z]+,Version=v\d+(\.\d+){1,2}(,Profile=\w+)?)[\x00\x01]\x00";

    /// <summary>The framework that it was built for, or null if it does not say.</summary>
    public static FrameworkName? TargetOf(string assembly)
    {
        var found = Regex.Match(TextOf(assembly), TargetAttribute);
        return found.Success ? new FrameworkName(found.Groups[1].Value) : null;
    }

    public static bool UsesDesktop(string assembly)
    {
        var text = TextOf(assembly);
        return text.Contains("System.Windows.") || text.Contains("PresentationFramework");
    }

    /// <summary>A file that is missing is reported when it is loaded.</summary>
    private static string TextOf(string assembly) =>
        File.Exists(assembly) ? Encoding.ASCII.GetString(File.ReadAllBytes(assembly)) : "";
}
