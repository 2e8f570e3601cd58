// Prints the binding's public surface, for `cargo xtask listings`.
using System.Reflection;

internal static class Listing
{
    private static string? Describe(MemberInfo member)
    {
        if (member is FieldInfo field && field.IsLiteral)
        {
            return $"{field.Name} = {field.GetRawConstantValue()}";
        }
        if (member is not MethodBase method)
        {
            return null;
        }
        var parameters = method
            .GetParameters()
            .Select(parameter =>
                $"{parameter.ParameterType} {parameter.Name}{(parameter.IsOptional ? " = " + (parameter.DefaultValue ?? "default") : "")}"
            );
        return $"{method.Name}({string.Join(", ", parameters)}) {(method.IsStatic ? "static " : "")}{(method as MethodInfo)?.ReturnType}".TrimEnd();
    }

    private static void Main()
    {
        foreach (
            var type in typeof(Slimwire.Codec)
                .Assembly.GetExportedTypes()
                .OrderBy(type => type.Name, StringComparer.Ordinal)
        )
        {
            var interfaces = type.GetInterfaces()
                .Except(type.BaseType!.GetInterfaces())
                .Select(face => face.Name)
                .OrderBy(name => name, StringComparer.Ordinal);
            Console.WriteLine(
                $"{type} : {string.Join(", ", new[] { type.BaseType.Name }.Concat(interfaces))}"
            );
            var members = type.GetMembers(
                BindingFlags.Public
                    | BindingFlags.Instance
                    | BindingFlags.Static
                    | BindingFlags.DeclaredOnly
            );
            foreach (
                var line in members
                    .Select(Describe)
                    .Where(line => line != null)
                    .OrderBy(line => line, StringComparer.Ordinal)
            )
            {
                Console.WriteLine("    " + line);
            }
        }
    }
}
