using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;

namespace Slimwire.Hosting
{
    /// <summary>The classes that a server offers, and their members.</summary>
    internal sealed class Classes
    {
        private readonly Dictionary<string, Type> byName = new Dictionary<string, Type>();
        private readonly ConcurrentDictionary<Type, Members> members =
            new ConcurrentDictionary<Type, Members>();

        /// <summary>Of two classes with one name, that of the earlier assembly counts.</summary>
        public Classes(IEnumerable<Assembly> assemblies)
        {
            foreach (var type in assemblies.Reverse().SelectMany(assembly =>
                                                                     assembly.GetExportedTypes()))
            {
                byName[type.FullName.Replace('+', '.')] = type;
            }
        }

        public Type Named(string name) => byName.TryGetValue(name, out var type) ? type : null;

        public Members Of(Type type) => members.GetOrAdd(type, unknown => new Members(unknown));
    }
}
