using System.Globalization;

namespace Slimwire.Hosting;

/// <summary><c>DateOnly</c> and <c>TimeOnly</c>, known by name since older runtimes lack
/// them.</summary>
internal static class Calendar
{
    public static bool IsDate(Type type) => type.IsValueType && type.Name == "DateOnly";

    public static object DateOf(Type type, DateTime day)
    {
        return Activator.CreateInstance(type, day.Year, day.Month, day.Day);
    }

    /// <summary>Null for anything but a <c>DateOnly</c>.</summary>
    public static DateTime? DayOf(object value)
    {
        if (!IsDate(value.GetType()))
        {
            return null;
        }
        return new DateTime(Part(value, "Year"), Part(value, "Month"), Part(value, "Day"));
    }

    /// <summary>Null for anything but a <c>TimeOnly</c> with seconds, which its own text leaves
    /// out, so that a wrong time would pass.</summary>
    public static string? TextWithSeconds(object value, CultureInfo culture)
    {
        if (value.GetType().Name != "TimeOnly" || Part(value, "Second") == 0)
        {
            return null;
        }
        var time = new TimeSpan(Part(value, "Hour"), Part(value, "Minute"), Part(value, "Second"));
        return (DateTime.Today + time).ToString("T", culture);
    }

    private static int Part(object value, string name)
    {
        return (int?)value.GetType().GetProperty(name)?.GetValue(value) ?? 0;
    }
}
