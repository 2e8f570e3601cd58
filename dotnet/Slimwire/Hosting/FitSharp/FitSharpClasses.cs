using System.Reflection;

namespace Slimwire.Hosting.FitSharp;

/// <summary>Classes by name, whatever its case and underscores.</summary>
/// <remarks>Of the classes that a name may mean, fitSharp takes one that it has found before, and
/// otherwise the first of the team's assemblies. The order of the imports does not count.</remarks>
internal sealed class FitSharpClasses(IEnumerable<Assembly> assemblies, params string[] namespaces)
{
    private readonly ILookup<string, Type> byName = assemblies
        .SelectMany(assembly => assembly.GetExportedTypes())
        .ToLookup(type => Loose(type.Name));
    private readonly HashSet<string> imports = new(namespaces, StringComparer.OrdinalIgnoreCase);

    /// <summary>Those that were found before, the latest last.</summary>
    private readonly List<Type> found = [];

    public void Import(string path)
    {
        lock (imports)
        {
            imports.Add(path.Trim());
        }
    }

    public Type? Named(string name)
    {
        lock (imports)
        {
            var loose = Loose(name);
            var teams = byName[loose.Split('.').Last()];
            var type = found.Concat(teams).FirstOrDefault(type => IsMeant(type, loose));
            // The engine also tries each import as a prefix. A class of the framework must not hide a team's class of
            // the same name.
            if (type == null && !(teams.Any() && name.Contains('.')))
            {
                type = InAnyAssembly(name);
            }
            if (type != null)
            {
                found.Remove(type);
                found.Add(type);
            }
            return type;
        }
    }

    /// <summary>A type that a cell, a method's name or the suite's configuration mentions.</summary>
    public Type? Written(string name)
    {
        name = name.Replace(" ", "");
        return Named(name) ?? Loaded(name) ?? byName[Loose(name)].FirstOrDefault();
    }

    /// <summary>A nested class also goes by its namespace and its own name.</summary>
    private bool IsMeant(Type type, string loose)
    {
        var isImported = type.Namespace == null || imports.Contains(type.Namespace);
        return loose == Loose(type.FullName)
            || loose == Loose($"{type.Namespace}.{type.Name}")
            || (isImported && loose == Loose(type.Name));
    }

    private Type? InAnyAssembly(string name)
    {
        var imported = name.Contains('.') ? [] : imports.Select(path => $"{path}.{name}");
        return imported.Prepend(name).Select(Loaded).FirstOrDefault(type => type != null);
    }

    private static string Loose(string name) =>
        name.Replace("_", "").Replace(" ", "").Replace('+', '.').ToLowerInvariant();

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
                // The text is not a type's name, or it names an assembly that is missing.
            }
        }
        return null;
    }
}
