using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>One method or constructor.</summary>
    internal sealed class Overload
    {
        private readonly Type[] parameters;
        private readonly int required;

        public Overload(MethodBase method)
        {
            var declared = method.GetParameters();
            Method = method;
            parameters = declared.Select(parameter => parameter.ParameterType).ToArray();
            required = Array.FindLastIndex(declared, parameter => !parameter.IsOptional) + 1;
        }

        public MethodBase Method { get; }

        /// <summary>
        /// The first overload for this many arguments that they convert to, and their values.
        /// Null if there is none for so many.
        /// </summary>
        public static Overload Choose(IEnumerable<Overload> overloads, Cursor args,
                                      out object[] values)
        {
            List<Item> items = null;
            ConversionException refusal = null;
            foreach (var overload in overloads)
            {
                items = items ?? Arguments.ItemsOf(args);
                if (items.Count < overload.required || items.Count > overload.parameters.Length)
                {
                    continue;
                }
                try
                {
                    values = overload.Convert(items);
                    return overload;
                }
                catch (ConversionException failed)
                {
                    refusal = refusal ?? failed;
                }
            }
            if (refusal != null)
            {
                throw refusal;
            }
            values = null;
            return null;
        }

        /// <summary>Its parameters' types, in brackets.</summary>
        public override
            string ToString() => $"({string.Join(", ", parameters.Select(type => type.Name))})";

        private object[] Convert(List<Item> items)
        {
            var values = new object[parameters.Length];
            for (var index = 0; index < values.Length; index++)
            {
                values[index] = index < items.Count
                                    ? Arguments.Convert(items[index], parameters[index])
                                    : Type.Missing;
            }
            return values;
        }
    }
}
