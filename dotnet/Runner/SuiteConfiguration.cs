using System.Text;
using System.Xml;

namespace Slimwire.Runner;

/// <summary>
/// Reads the file that <c>-c</c> names. Its sections may have fitSharp's current names or its older ones.
/// </summary>
internal static class SuiteConfiguration
{
    public static void Read(string path, Settings settings)
    {
        var document = new XmlDocument { XmlResolver = null };
        try
        {
            Load(document, path);
        }
        catch (SystemException thrown)
        {
            throw new StartException(
                $"cannot read the suite's configuration {path}: {thrown.Message}"
            );
        }
        foreach (var section in document.DocumentElement.ChildNodes.OfType<XmlElement>())
        {
            foreach (var setting in section.ChildNodes.OfType<XmlElement>())
            {
                var key = $"{SectionOf(section.Name)} {setting.Name.ToLowerInvariant()}";
                if (!Follow(key, setting.InnerText.Trim(), Path.GetDirectoryName(path), settings))
                {
                    var attributes = setting
                        .Attributes.Cast<XmlAttribute>()
                        .Select(each => each.Value);
                    settings.Unknown.Add(
                        new Setting(
                            section.Name,
                            setting.Name,
                            [setting.InnerText, .. attributes],
                            path
                        )
                    );
                }
            }
        }
    }

    /// <summary>Whether a section has one of fitSharp's own namespaces, or of its older names.</summary>
    public static bool IsFitSharps(string section) =>
        section.Contains('.')
        && section.ToLowerInvariant().Split('.')[0]
            is "fit"
                or "fitsharp"
                or "fitlibrary"
                or "slim"
                or "system";

    /// <summary>
    /// A file that is valid UTF-8 is read as UTF-8, whatever it declares, because fitSharp reads every file in that
    /// way.
    /// </summary>
    private static void Load(XmlDocument document, string path)
    {
        try
        {
            var text = File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true));
            document.LoadXml(text.Trim() == "" ? "<empty/>" : text);
        }
        catch (DecoderFallbackException)
        {
            // .NET knows code pages such as windows-1252 only once they are registered.
            var codePages = Type.GetType(
                "System.Text.CodePagesEncodingProvider, System.Text.Encoding.CodePages"
            );
            if (codePages?.GetProperty("Instance").GetValue(null) is EncodingProvider provider)
            {
                Encoding.RegisterProvider(provider);
            }
            using var file = File.OpenRead(path);
            document.Load(file);
        }
    }

    /// <summary>A section is a class of fitSharp's, with or without its namespace.</summary>
    private static string SectionOf(string written)
    {
        var name = written.ToLowerInvariant();
        return name switch
        {
            "slim.service" or "slim.operators" or "fitsharp.slim.service.service" =>
                "slimoperators",
            _ => IsFitSharps(name) ? name.Split('.').Last() : name,
        };
    }

    private static bool Follow(string key, string value, string folder, Settings settings)
    {
        string[] places = [folder, .. settings.Folders];
        switch (key)
        {
            case "applicationundertest addassembly":
            case "assemblies addassembly":
            case "assemblies add":
                settings.AddAssembly(value, places);
                return true;
            case "applicationundertest addoptionalassembly":
                settings.AddAssembly(
                    File.Exists(Settings.FullPath(value, places)) ? value : "",
                    places
                );
                return true;
            case "applicationundertest addnamespace":
            case "namespaces addnamespace":
            case "namespaces add":
                settings.Namespaces.Add(value);
                return true;
            case "applicationundertest removenamespace":
            case "namespaces removenamespace":
            case "namespaces remove":
                settings.Namespaces.Remove(value);
                return true;
            case "slimoperators add":
            case "slimoperators addoperator":
                settings.Operators.Add(value);
                return true;
            case "slimoperators remove":
            case "slimoperators removeoperator":
                return settings.Operators.Remove(value);
            case "settings runner":
                settings.Runner = value;
                return true;
            case "settings apartmentstate":
                settings.Apartment = value;
                return true;
            case "culture name":
                settings.Culture = value;
                return true;
            case "settings appconfigfile":
            case "appdomainsetup appconfigfile":
            case "appdomainsetup configurationfile":
                settings.AppConfig = Settings.FullPath(value, settings.ApplicationBase ?? folder);
                return true;
            case "appdomainsetup applicationbase":
                settings.ApplicationBase = Settings.FullPath(value, folder);
                return true;
            case "appdomainsetup privatebinpath":
                settings.PrivateBinPath = value;
                return true;
            default:
                return false;
        }
    }
}
