using System;
using System.Collections;
using System.Linq;
using System.Runtime.CompilerServices;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>From results to outcomes.</summary>
    internal static class Results
    {
        public static NativeOutcome For(Purpose purpose, object value, Texts texts)
        {
            if (purpose == Purpose.Keep || value == null)
            {
                return Kept(value, texts);
            }
            return Shown(purpose == Purpose.Rows ? Forms.OfRows(value) : Forms.Of(value), texts);
        }

        /// <summary>A value as a symbol keeps it: itself, unless it is only text.</summary>
        public static NativeOutcome Kept(object value, Texts texts)
        {
            if (value is string || value is SlimItem)
            {
                return Shown(Forms.Of(value), texts);
            }
            if (value is IEnumerable items && IsLazy(value.GetType()))
            {
                value = items.Cast<object>().ToList();
            }
            return Held.Issue(value, isResult: true);
        }

        public static NativeOutcome
        Described(Held held, Texts texts) => held.IsResult
                                                 ? Shown(Forms.Of(held.Value), texts)
                                                 : Text(held.Value.ToString() ?? "", texts);

        public static NativeOutcome Text(string text, Texts texts) => new NativeOutcome {
            Kind = OutcomeKind.Text, Text = texts.Of(text)
        };

        private static NativeOutcome Shown(SlimItem item, Texts texts)
        {
            if (!item.IsList)
            {
                return Text(item.Text, texts);
            }
            var wire =
                Codec.Write(Dialect.Utf16, writer => Codec.WriteTree(writer, item), listOnly: true);
            return new NativeOutcome { Kind = OutcomeKind.List, Text = texts.Of(wire) };
        }

        /// <summary>Whether it is a query or an iterator, whose code would run again at each
        /// use.</summary>
        private static bool
        IsLazy(Type type) => typeof(IEnumerator).IsAssignableFrom(type) ||
                             type.IsDefined(typeof(CompilerGeneratedAttribute), false) ||
                             type.Namespace?.StartsWith("System.Linq", StringComparison.Ordinal) ==
                                 true;
    }
}
