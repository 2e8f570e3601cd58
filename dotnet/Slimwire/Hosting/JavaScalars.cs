using System.Globalization;
using System.Text.RegularExpressions;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Values that are no collections, as Java reads and writes them.</summary>
internal static unsafe class JavaScalars
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static Parser? ParserOf(Type type)
    {
        switch (type.IsEnum ? TypeCode.Object : Type.GetTypeCode(type))
        {
            case TypeCode.Boolean:
                return text => Native.slimwire_parse_bool(text) != 0;
            case TypeCode.Int32:
                return text => checked((int?)Integer(text));
            case TypeCode.SByte:
            case TypeCode.Byte:
            case TypeCode.Int16:
            case TypeCode.UInt16:
            case TypeCode.UInt32:
            case TypeCode.Int64:
                return text => Convert.ChangeType(Integer(text), type, Invariant);
            case TypeCode.Single:
            case TypeCode.Double:
                return text => Convert.ChangeType(Float(text), type, Invariant);
            case TypeCode.DateTime:
                return text => Moment(text);
            case TypeCode.Decimal:
            case TypeCode.UInt64:
            case TypeCode.Char:
                return OrZero(type, OwnParserOf(type)!);
        }
        if (Calendar.IsDate(type))
        {
            return text => Calendar.DateOf(type, Moment(text));
        }
        var own = OwnParserOf(type);
        if (type == typeof(DateTimeOffset))
        {
            return text => own!(Unambiguous(text));
        }
        return own;
    }

    public static string? TextOf(object value)
    {
        if (value is int whole)
        {
            return whole.ToString(Invariant);
        }
        if (value is float single)
        {
            // By way of its own digits, so that 0.1f is not 0.10000000149011612.
            return FloatText(double.Parse(single.ToString("R", Invariant), Invariant));
        }
        if (value is double number)
        {
            return FloatText(number);
        }
        if (value is not ValueType)
        {
            return null;
        }
        var day = value as DateTime? ?? Calendar.DayOf(value);
        if (day != null)
        {
            return DateText(day.Value);
        }
        return Calendar.TextWithSeconds(value, Invariant)
            ?? (value as IFormattable)?.ToString(null, Invariant);
    }

    private static Parser? OwnParserOf(Type type)
    {
        return OwnParsers.ByConverter(type, () => Invariant)
            ?? OwnParsers.ByParseInCulture(type, () => Invariant)
            ?? OwnParsers.ByParse(type)
            ?? OwnParsers.ByConstructor(type);
    }

    /// <summary>The core gives 0 for a blank number. This is for those that it does not
    /// read.</summary>
    private static Parser OrZero(Type type, Parser parse)
    {
        var zero = Activator.CreateInstance(type);
        return text => Native.slimwire_is_blank(text) != 0 ? zero : parse(text);
    }

    private static long? Integer(Text text)
    {
        long value;
        return Native.slimwire_parse_integer(text, &value) == Code.Ok ? value : (long?)null;
    }

    private static double? Float(Text text)
    {
        double value;
        return Native.slimwire_parse_float(text, &value) == Code.Ok ? value : (double?)null;
    }

    /// <summary>A time behind the date is kept if .NET can read it, and else passed
    /// over.</summary>
    private static DateTime Moment(Text text)
    {
        Date date;
        if (Native.slimwire_parse_date(text, &date) != Code.Ok)
        {
            return DateTime.Parse(Unambiguous(text).ToString(), Invariant);
        }
        var day = new DateTime(date.Year, date.Month, date.Day);
        var isRead = DateTime.TryParse(
            text.ToString(),
            Invariant,
            DateTimeStyles.None,
            out var moment
        );
        return isRead && moment.Date == day ? moment : day;
    }

    /// <summary>Refuses a date that is one day in America, and another elsewhere.</summary>
    private static Text Unambiguous(Text text)
    {
        const string Month = "0?([1-9]|1[0-2])";
        const string Gap = " *[-/., ] *";
        var found = Regex.Match(text.ToString(), $"(?<![-/.:0-9]){Month}{Gap}{Month}(?![:0-9])");
        if (found.Success && found.Groups[1].Value != found.Groups[2].Value)
        {
            throw new ConversionException(
                $"The date \"{text}\" is ambiguous: either number "
                    + "may be the month. Write it as in 9-Apr-2031"
            );
        }
        return text;
    }

    private static string FloatText(double number)
    {
        return Native.ProduceText(
            (buffer, size, text, error) =>
                Native.slimwire_format_float(number, buffer, size, text, error)
        );
    }

    private static string DateText(DateTime day)
    {
        var date = new Date
        {
            Year = (ushort)day.Year,
            Month = (byte)day.Month,
            Day = (byte)day.Day,
        };
        return Native.ProduceText(
            (buffer, size, text, error) =>
                Native.slimwire_format_date(date, buffer, size, text, error)
        );
    }
}
