using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;

namespace Slimwire.Hosting
{
    /// <summary>What can be called on one type, worked out once.</summary>
    internal sealed class Members
    {
        private const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance |
                                            BindingFlags.Static | BindingFlags.FlattenHierarchy;
        private const string SystemUnderTestName = "SystemUnderTest";
        private static readonly Overload[] None = new Overload[0];
        private readonly Dictionary<string, Overload[]> methods;
        private readonly Func<object, object> systemUnderTest;

        public Members(Type type)
        {
            Constructors = InOrder(type.GetConstructors());
            methods = type.GetMethods(Public)
                          .Where(method => method.DeclaringType != typeof(object))
                          .Where(method => !method.ContainsGenericParameters)
                          .GroupBy(NameOnPage)
                          .ToDictionary(group => group.Key, InOrder);
            var holders = type.GetMember(SystemUnderTestName, Public);
            var holder =
                holders.OrderByDescending(member => Depth(member.DeclaringType)).FirstOrDefault();
            systemUnderTest = target => (holder as PropertyInfo)?.GetValue(target) ??
                                        (holder as FieldInfo)?.GetValue(target);
        }

        public Overload[] Constructors { get; }

        public Overload[] Named(string name) => methods.TryGetValue(name, out var found) ? found
                                                                                         : None;

        public object SystemUnderTestOf(object target) => systemUnderTest(target);

        /// <summary>Each method with its parameters' types, a line each.</summary>
        public string List()
        {
            var lines =
                methods.SelectMany(named => named.Value.Select(overload => named.Key + overload));
            return string.Join("\n",
                               lines.Distinct().OrderBy(line => line, StringComparer.Ordinal));
        }

        /// <summary>A property <c>Name</c> serves as the methods <c>Name</c> and
        /// <c>SetName</c>.</summary>
        private static string NameOnPage(MethodInfo method)
        {
            if (method.IsSpecialName && method.Name.StartsWith("get_", StringComparison.Ordinal))
            {
                return method.Name.Substring(4);
            }
            if (method.IsSpecialName && method.Name.StartsWith("set_", StringComparison.Ordinal))
            {
                return "Set" + char.ToUpperInvariant(method.Name[4]) + method.Name.Substring(5);
            }
            return method.Name;
        }

        /// <summary>
        /// Fewer parameters first, then methods before properties, then a derived class before its
        /// base, so that a member hidden with <c>new</c> is not called, and then as they are
        /// written.
        /// </summary>
        private static Overload[] InOrder(IEnumerable<MethodBase> overloads) =>
            overloads.OrderBy(method => method.GetParameters().Length)
                .ThenBy(method => method.IsSpecialName)
                .ThenByDescending(method => Depth(method.DeclaringType))
                .ThenBy(method => method.MetadataToken)
                .Select(method => new Overload(method))
                .ToArray();

        private static int Depth(Type type) => type.BaseType == null ? 0 : 1 + Depth(type.BaseType);
    }
}
