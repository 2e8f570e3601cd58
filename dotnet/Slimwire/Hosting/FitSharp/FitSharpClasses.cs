using System.Reflection;

namespace Slimwire.Hosting.FitSharp;

/// <summary>Classes by name, whatever its case and underscores: a team's first, and then those
/// of any assembly that is loaded.</summary>
internal sealed class FitSharpClasses
{
    private readonly Dictionary<string, Type> byFullName = [];
    private readonly Dictionary<string, Type> byName = [];
    private readonly string[] prefixes;

    /// <summary>The namespaces are searched without an import.</summary>
    public FitSharpClasses(IEnumerable<Assembly> assemblies, params string[] namespaces)
    {
        prefixes = new[] { "" }.Concat(namespaces.Select(name => name + ".")).ToArray();
        var types = assemblies
            .SelectMany(assembly => assembly.GetExportedTypes())
            .Reverse()
            .ToList();
        // A nested class also goes by its namespace and its own name, unless another has that.
        foreach (var type in types)
        {
            byName[Loose(type.Name)] = type;
            byFullName[Loose($"{type.Namespace}.{type.Name}".TrimStart('.'))] = type;
        }
        foreach (var type in types)
        {
            byFullName[Loose(type.FullName)] = type;
        }
    }

    public Type? Named(string name)
    {
        var names = prefixes.Select(prefix => prefix + name).ToList();
        foreach (var fullName in names)
        {
            if (byFullName.TryGetValue(Loose(fullName), out var type))
            {
                return type;
            }
        }
        // The engine tries each import in turn, and one of System must not hide a team's class.
        var isTeams = byName.ContainsKey(Loose(name.Split('.').Last()));
        return isTeams ? null : names.Select(Loaded).FirstOrDefault(type => type != null);
    }

    /// <summary>A type that a cell or a method's name mentions, where no import is
    /// tried.</summary>
    public Type? Written(string name)
    {
        name = name.Replace(" ", "");
        return Named(name)
            ?? Loaded(name)
            ?? (byName.TryGetValue(Loose(name), out var type) ? type : null);
    }

    private static string Loose(string name)
    {
        return name.Replace("_", "").Replace(" ", "").Replace('+', '.').ToLowerInvariant();
    }

    private static Type? Loaded(string name)
    {
        foreach (var assembly in AppDomain.CurrentDomain.GetAssemblies())
        {
            try
            {
                var type = assembly.GetType(name, throwOnError: false, ignoreCase: true);
                if (type?.IsVisible == true)
                {
                    return type;
                }
            }
            catch (SystemException)
            {
                // It is no name of a type, or leads to an assembly that is not there.
            }
        }
        return null;
    }
}
