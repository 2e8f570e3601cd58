using System;
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;

namespace Slimwire.Hosting
{
    /// <summary>A parameter's type, and what kind of thing it is. That is worked out
    /// once.</summary>
    internal sealed class Target
    {
        private static readonly ConcurrentDictionary<Type, Target> Known =
            new ConcurrentDictionary<Type, Target>();
        private readonly Type elementType;
        private readonly Type valueType;
        /// <summary>The list or dictionary that is made for it.</summary>
        private readonly Type collectionType;

        private Target(Type type)
        {
            Type = type;
            Plain = Nullable.GetUnderlyingType(type) ?? type;
            TakesNull = Plain != type || !type.IsValueType;
            var generics = type.GetGenericArguments();
            if (generics.Length == 2 &&
                type.IsAssignableFrom(typeof(Dictionary<, >).MakeGenericType(generics)))
            {
                collectionType = typeof(Dictionary<, >).MakeGenericType(generics);
                elementType = generics[0];
                valueType = generics[1];
                return;
            }
            var element = type.IsArray           ? type.GetElementType()
                          : generics.Length == 1 ? generics[0]
                                                 : typeof(object);
            if (type.IsArray || type.IsAssignableFrom(typeof(List<>).MakeGenericType(element)))
            {
                collectionType = typeof(List<>).MakeGenericType(element);
                elementType = element;
            }
        }

        public Type Type { get; }

        /// <summary>The type, or what it is the nullable of.</summary>
        public Type Plain { get; }

        public bool TakesNull { get; }

        /// <summary>A list's items or a map's keys; null for any other type.</summary>
        public Target Element => elementType == null ? null : Of(elementType);

        /// <summary>A map's values; null for any other type.</summary>
        public Target Value => valueType == null ? null : Of(valueType);

        public static Target Of(Type type) => Known.GetOrAdd(type, unknown => new Target(unknown));

        public object List(IEnumerable<object> items)
        {
            var values = items.ToList();
            var array = Array.CreateInstance(elementType, values.Count);
            for (var index = 0; index < values.Count; index++)
            {
                array.SetValue(values[index], index);
            }
            return Type.IsArray ? array
                                : Activator.CreateInstance(collectionType, new object[] { array });
        }

        public object Map(IEnumerable<DictionaryEntry> entries)
        {
            var map = (IDictionary)Activator.CreateInstance(collectionType);
            foreach (var entry in entries)
            {
                map[entry.Key] = entry.Value;
            }
            return map;
        }
    }
}
