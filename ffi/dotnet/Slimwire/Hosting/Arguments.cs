using System;
using System.Collections;
using System.Collections.Generic;
using System.ComponentModel;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    internal sealed class ConversionException : Exception
    {
        public ConversionException(string message, Type unconvertible = null) : base(message) => Unconvertible = unconvertible;

        /// <summary>The type, if nothing at all converts to it.</summary>
        public Type Unconvertible { get; }
    }

    /// <summary>From Slim's arguments to typed parameters, whatever the current culture.</summary>
    internal static unsafe class Arguments
    {
        private const int DepthLimit = 128;

        public static List<Item> ItemsOf(Cursor list)
        {
            var items = new List<Item>();
            for (Item item; Native.slimwire_list_next(&list, &item) == Native.Ok;) items.Add(item);
            return items;
        }

        public static object Convert(Item item, Type type, int depth = 0)
        {
            var held = item.Kind == ItemKind.Object ? GCHandle.FromIntPtr(item.Object).Target : null;
            if (type.IsInstanceOfType(held)) return held;
            var inner = Nullable.GetUnderlyingType(type);
            var takesNull = inner != null || !type.IsValueType;
            if (item.Kind == ItemKind.Null) return takesNull ? (object)null : throw Refusal(item, type);
            if (type == typeof(string) || (type == typeof(object) && item.Kind != ItemKind.List)) return TextOf(item);
            if (depth > DepthLimit) throw new ConversionException($"The list is nested past the depth limit of {DepthLimit}");
            var generics = type.GetGenericArguments();
            if (generics.Length == 2 && type.IsAssignableFrom(typeof(Dictionary<,>).MakeGenericType(generics))) return ToHash(item, generics);
            var element = type.IsArray ? type.GetElementType() : generics.Length == 1 ? generics[0] : typeof(object);
            if (type.IsArray || type.IsAssignableFrom(typeof(List<>).MakeGenericType(element))) return ToList(item, type, element, depth);
            if (takesNull && item.Kind == ItemKind.Text && Native.slimwire_is_blank(item.Text) != 0) return null;
            try
            {
                return ToScalar(item, inner ?? type) ?? throw Refusal(item, inner ?? type);
            }
            catch (Exception thrown) when (!(thrown is ConversionException))
            {
                throw Refusal(item, inner ?? type);
            }
        }

        private static string TextOf(Item item) =>
            item.Kind != ItemKind.List ? item.Text.ToString() : Encoding.UTF8.GetString(Native.Produce((buffer, size, text, error) =>
            {
                var list = item;
                return Native.slimwire_item_text(&list, buffer, size, text, error);
            }));

        private static ConversionException Refusal(Item item, Type type) => new ConversionException($"Can't convert \"{TextOf(item)}\" to {type.Name}");

        private static object ToScalar(Item item, Type type)
        {
            long integer;
            double number;
            Date date;
            switch (type.IsEnum ? TypeCode.Object : Type.GetTypeCode(type))
            {
                case TypeCode.Boolean:
                    return Native.slimwire_parse_bool(item.Text) != 0;
                case TypeCode.SByte:
                case TypeCode.Byte:
                case TypeCode.Int16:
                case TypeCode.UInt16:
                case TypeCode.Int32:
                case TypeCode.UInt32:
                case TypeCode.Int64:
                    return Native.slimwire_parse_integer(item.Text, &integer) == Native.Ok ? System.Convert.ChangeType(integer, type, CultureInfo.InvariantCulture) : null;
                case TypeCode.Single:
                case TypeCode.Double:
                    return Native.slimwire_parse_float(item.Text, &number) == Native.Ok ? System.Convert.ChangeType(number, type, CultureInfo.InvariantCulture) : null;
                case TypeCode.DateTime:
                    if (Native.slimwire_parse_date(item.Text, &date) == Native.Ok) return new DateTime(date.Year, date.Month, date.Day);
                    return DateTime.Parse(item.Text.ToString(), CultureInfo.InvariantCulture);
                default:
                    var converter = TypeDescriptor.GetConverter(type);
                    if (!converter.CanConvertFrom(typeof(string)) || type.IsInterface) throw new ConversionException("", type);
                    return converter.ConvertFromInvariantString(TextOf(item));
            }
        }

        private static object ToList(Item item, Type type, Type element, int depth)
        {
            Cursor cursor;
            if (Native.slimwire_item_list(&item, &cursor) != Native.Ok) throw Refusal(item, type);
            var items = ItemsOf(cursor);
            var array = Array.CreateInstance(element, items.Count);
            for (var index = 0; index < items.Count; index++) array.SetValue(Convert(items[index], element, depth + 1), index);
            return type.IsArray ? array : Activator.CreateInstance(typeof(List<>).MakeGenericType(element), new object[] { array });
        }

        private static object ToHash(Item item, Type[] generics)
        {
            var dictionary = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(generics));
            Hash hash;
            Native.Check(Native.slimwire_hash_open(&hash, item.Text));
            fixed (byte* space = new byte[(int)item.Text.Size + 1])
            {
                for (Pair row; Native.slimwire_hash_next(&hash, space, item.Text.Size, &row, null) == Native.Ok;)
                    dictionary[Convert(new Item { Text = row.Key }, generics[0])] = Convert(new Item { Text = row.Value }, generics[1]);
            }
            return dictionary;
        }
    }
}
