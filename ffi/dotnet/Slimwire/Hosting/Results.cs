using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>From results and exceptions to outcomes, whatever the current culture.</summary>
    internal static unsafe class Results
    {
        public static NativeOutcome Handle(object value) =>
            value == null ? new NativeOutcome { Kind = OutcomeKind.Null } : new NativeOutcome { Kind = OutcomeKind.Object, Object = GCHandle.ToIntPtr(GCHandle.Alloc(value)) };

        public static NativeOutcome Of(object value, Texts texts)
        {
            var item = value == null ? null : ItemOf(value);
            if (item == null) return Handle(value);
            if (!item.IsList) return new NativeOutcome { Kind = OutcomeKind.Text, Text = texts.Of(item.Text) };
            return new NativeOutcome { Kind = OutcomeKind.List, Text = texts.Of(Codec.Write(Dialect.Utf16, writer => Codec.WriteTree(writer, item), listOnly: true)) };
        }

        public static NativeOutcome Failure(Exception thrown, Texts texts)
        {
            while ((thrown is TargetInvocationException || thrown is AggregateException) && thrown.InnerException != null) thrown = thrown.InnerException;
            if ((thrown as ConversionException)?.Unconvertible is Type type) return new NativeOutcome { Kind = OutcomeKind.NoConverter, Text = texts.Of(type.FullName) };
            var control = 0;
            for (var kind = thrown.GetType(); kind != null && control == 0; kind = kind.BaseType) control = Native.slimwire_control_from_class_name(texts.Of(kind.Name));
            string message, detail = "";
            try
            {
                message = thrown.Message ?? "";
                if (!(thrown is ConversionException)) detail = thrown.ToString() ?? "";
            }
            catch (Exception)
            {
                // Both members are a fixture's own code, and may throw in turn.
                message = thrown.GetType().FullName;
            }
            return new NativeOutcome { Kind = OutcomeKind.Exception, Text = texts.Of(message), Detail = texts.Of(detail), Control = control };
        }

        /// <summary>Text or a list; null for an object that FitNesse may hold on to.</summary>
        private static SlimItem ItemOf(object value)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (value == null || value is string || value is char) return SlimItem.FromText(value?.ToString());
            if (value is SlimItem item) return item;
            if (value is bool) return (bool)value ? "true" : "false";
            if (value is float) return ItemOf(double.Parse(((float)value).ToString("R", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
            if (value is double) return Produce((buffer, size, text, error) => Native.slimwire_format_float((double)value, buffer, size, text, error));
            if (value is DateTime) return TextOf((DateTime)value);
            if (value is IFormattable formattable && value.GetType().IsValueType) return formattable.ToString(null, CultureInfo.InvariantCulture);
            if (value is IDictionary hash) return TextOf(hash);
            return value is IEnumerable items ? new SlimItem(null, items.Cast<object>().Select(Inside).ToArray()) : null;
        }

        private static string TextOf(DateTime day)
        {
            var date = new Date { Year = (ushort)day.Year, Month = (byte)day.Month, Day = (byte)day.Day };
            return Produce((buffer, size, text, error) => Native.slimwire_format_date(date, buffer, size, text, error));
        }

        private static string TextOf(IDictionary hash)
        {
            var rows = hash.Keys.Cast<object>().Select(key => new KeyValuePair<string, string>(Inside(key).ToString(), Inside(hash[key]).ToString())).ToList();
            return Codec.With(texts => Produce((buffer, size, text, error) => Native.slimwire_format_hash(texts.Of(rows), (UIntPtr)rows.Count, buffer, size, text, error)));
        }

        private static SlimItem Inside(object value) => ItemOf(value) ?? SlimItem.FromText(value.ToString());

        private static string Produce(Native.Producer producer) => Encoding.UTF8.GetString(Native.Produce(producer));
    }
}
