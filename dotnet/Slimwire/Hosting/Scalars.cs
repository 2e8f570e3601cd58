using System;
using System.ComponentModel;
using System.Globalization;
using Slimwire.Interop;

namespace Slimwire.Hosting
{
    /// <summary>From text to a value that is no collection, whatever the current culture.</summary>
    internal static unsafe class Scalars
    {
        private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

        /// <summary><paramref name="own"/> is the user's converter for the type, or null.</summary>
        public static object Parse(Text text, bool isBlank, Type type, Func<string, object> own)
        {
            try
            {
                if (own != null)
                {
                    return own(text.ToString());
                }
                return (isBlank ? Zero(type) : null) ?? Parse(text, type) ??
                       throw Refusal(text.ToString(), type);
            }
            catch (Exception thrown) when (!(thrown is ConversionException))
            {
                throw Refusal(text.ToString(), type, own == null ? "" : ": " + thrown.Message);
            }
        }

        public static ConversionException Refusal(string text, Type type, string reason = "") =>
            new ConversionException($"Can't convert \"{text}\" to {type.Name}{reason}");

        /// <summary>The core gives 0 for a blank number. These are the ones that it does not
        /// read.</summary>
        private static object Zero(Type type)
        {
            var isNumber = type == typeof(decimal) || type == typeof(ulong) || type == typeof(char);
            return isNumber ? Activator.CreateInstance(type) : null;
        }

        private static object Parse(Text text, Type type)
        {
            long integer;
            double number;
            switch (type.IsEnum ? TypeCode.Object : Type.GetTypeCode(type))
            {
                case TypeCode.Boolean:
                    return Native.slimwire_parse_bool(text) != 0;
                case TypeCode.SByte:
                case TypeCode.Byte:
                case TypeCode.Int16:
                case TypeCode.UInt16:
                case TypeCode.Int32:
                case TypeCode.UInt32:
                case TypeCode.Int64:
                    var isInteger = Native.slimwire_parse_integer(text, &integer) == Code.Ok;
                    return isInteger ? Convert.ChangeType(integer, type, Invariant) : null;
                case TypeCode.Single:
                case TypeCode.Double:
                    var isNumber = Native.slimwire_parse_float(text, &number) == Code.Ok;
                    return isNumber ? Convert.ChangeType(number, type, Invariant) : null;
                case TypeCode.DateTime:
                    return ParseMoment(text);
                default:
                    var converter = TypeDescriptor.GetConverter(type);
                    if (!converter.CanConvertFrom(typeof(string)) || type.IsInterface)
                    {
                        throw new ConversionException("", type);
                    }
                    return converter.ConvertFromInvariantString(text.ToString());
            }
        }

        /// <summary>A time behind the date is kept if .NET can read it, and else passed
        /// over.</summary>
        private static DateTime ParseMoment(Text text)
        {
            Date date;
            if (Native.slimwire_parse_date(text, &date) != Code.Ok)
            {
                return DateTime.Parse(text.ToString(), Invariant);
            }
            var day = new DateTime(date.Year, date.Month, date.Day);
            var isRead =
                DateTime.TryParse(text.ToString(), Invariant, DateTimeStyles.None, out var moment);
            return isRead && moment.Date == day ? moment : day;
        }
    }
}
