using System.Globalization;
using System.Text.RegularExpressions;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// Converts .NET's dates and times under Java's habits. The core reads and writes the day. This class adds times and
/// offsets, and never invents or drops a part of them.
/// </summary>
/// <remarks><c>DateOnly</c> and <c>TimeOnly</c> are known by name, since older runtimes lack them.</remarks>
internal static unsafe class Dates
{
    private const string Time = @"T?\d{1,2}(:\d{1,2}){1,2}(\.\d+)?(\s*[AP]M)?|\d{1,2}\s*[AP]M";
    private const string Offset = @"(?<offset>\s*(Z|GMT|UTC)|\s*[+-]\d{1,2}(:?\d\d)?)";
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Null for any other type.</summary>
    public static Parser? ParserOf(Type type)
    {
        if (type == typeof(DateTime))
        {
            return text => Moment(text);
        }
        if (type == typeof(DateTimeOffset))
        {
            return text => DateTimeOffset.Parse(Whole(text).Text, Invariant);
        }
        return IsDateOnly(type) ? text => DateOnlyOf(type, Moment(text)) : null;
    }

    /// <summary>Null for any other value.</summary>
    public static string? TextOf(object value) =>
        value switch
        {
            DateTime moment => DayText(moment.Year, moment.Month, moment.Day),
            DateTimeOffset moment => TextOf(moment.DateTime)
                + moment.ToString(" HH:mm:ss.FFFFFFF zzz", Invariant),
            _ when IsDateOnly(value.GetType()) => DayText(
                Part(value, "Year"),
                Part(value, "Month"),
                Part(value, "Day")
            ),
            _ => TextWithSeconds(value, Invariant),
        };

    /// <summary>Null for anything but a <c>TimeOnly</c> with seconds. Its own text leaves them out,
    /// so that a wrong time would pass.</summary>
    public static string? TextWithSeconds(object value, CultureInfo culture)
    {
        if (value.GetType().Name != "TimeOnly" || Part(value, "Second") == 0)
        {
            return null;
        }
        var time = new TimeSpan(Part(value, "Hour"), Part(value, "Minute"), Part(value, "Second"));
        return (DateTime.Today + time).ToString("T", culture);
    }

    private static bool IsDateOnly(Type type) => type.IsValueType && type.Name == "DateOnly";

    private static int Part(object value, string name) =>
        (int?)value.GetType().GetProperty(name)?.GetValue(value) ?? 0;

    private static object DateOnlyOf(Type type, DateTime moment) =>
        moment.TimeOfDay == TimeSpan.Zero
            ? Activator.CreateInstance(type, moment.Year, moment.Month, moment.Day)
            : throw new FormatException("a DateOnly has no time");

    private static DateTime Moment(string text)
    {
        var (whole, hasOffset) = Whole(text);
        if (!hasOffset)
        {
            return DateTime.Parse(whole, Invariant);
        }
        var moment = DateTimeOffset.Parse(whole, Invariant);
        return moment.Offset == TimeSpan.Zero
            ? moment.UtcDateTime
            : throw new FormatException("a DateTime has no offset, so take a DateTimeOffset");
    }

    /// <summary>The text as .NET should read it, if it names one day beyond doubt.</summary>
    private static (string Text, bool HasOffset) Whole(string text)
    {
        var time = Regex.Match(text, $"(?<![0-9])({Time}){Offset}?", RegexOptions.IgnoreCase);
        var day = time.Success ? text.Remove(time.Index, time.Length) : text;
        var hasOffset = time.Groups["offset"].Success;
        if (InJavasForm(day) is { } date)
        {
            return (
                $"{date.Year:0000}-{date.Month:00}-{date.Day:00} {time.Value.TrimStart('T')}",
                hasOffset
            );
        }
        var numbers = Regex
            .Matches(day, @"\d+")
            .Cast<Match>()
            .Select(number => number.Value)
            .ToList();
        var hasMonthName = Invariant
            .DateTimeFormat.AbbreviatedMonthNames.Take(12)
            .Any(month => day.IndexOf(month, StringComparison.OrdinalIgnoreCase) >= 0);
        if (numbers.Count != (hasMonthName ? 2 : 3) || !numbers.Any(number => number.Length == 4))
        {
            throw new FormatException("write the day, the month and the year, as in 9-Apr-2031");
        }
        var months = numbers.Take(2).Select(number => int.Parse(number, Invariant)).Distinct();
        if (!hasMonthName && months.Count(number => number <= 12) == 2)
        {
            throw new FormatException(
                "it is ambiguous, since either number may be the month. Write it as in 9-Apr-2031"
            );
        }
        return (text, hasOffset);
    }

    /// <summary>The core skips whatever follows the year, which would drop a wrong time.</summary>
    private static Date? InJavasForm(string day)
    {
        using var texts = new Texts();
        Date date;
        var isRead = Native.slimwire_parse_date(texts.Of(day), &date) == Code.Ok;
        return isRead && Regex.IsMatch(day, @"[a-zA-Z]-\d+\s*$") ? date : null;
    }

    private static string DayText(int year, int month, int day)
    {
        var date = new Date
        {
            Year = (ushort)year,
            Month = (byte)month,
            Day = (byte)day,
        };
        return Native.ProduceText(
            (buffer, size, text, error) =>
                Native.slimwire_format_date(date, buffer, size, text, error)
        );
    }
}
