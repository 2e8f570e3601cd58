using System.Collections;
using System.Globalization;
using Slimwire.Interop;

namespace Slimwire.Hosting.FitSharp;

/// <summary>fitSharp's ways: each type reads and writes itself, in the current
/// culture.</summary>
internal sealed class FitSharpHabits(FitSharpClasses classes) : Habits
{
    private readonly FitSharpClasses classes = classes;

    public override bool PassesPlainText => true;

    public override bool LooksInsideExceptions => true;

    public override Type? ClassNamed(string name) => classes.Named(name);

    public override Members MembersOf(Type type) => new FitSharpMembers(type, classes);

    public override Parser? ParserOf(Type type)
    {
        if (type == typeof(int))
        {
            return text => int.Parse(text.ToString(), CultureInfo.CurrentCulture);
        }
        if (type == typeof(Type))
        {
            return text => classes.Written(text.ToString());
        }
        if (type.IsEnum)
        {
            return text => Enum.Parse(type, text.ToString(), ignoreCase: true);
        }
        CultureInfo culture() => CultureInfo.CurrentCulture;
        return OwnParsers.ByParse(type)
            ?? OwnParsers.ByConstructor(type)
            ?? OwnParsers.ByParseInCulture(type, culture)
            ?? OwnParsers.ByConverter(type, culture);
    }

    public override bool MeansNull(Text text, Target target)
    {
        return target.Plain != target.Type
            && (text.Size == UIntPtr.Zero || text.ToString() == "null");
    }

    public override List<string> Split(Text text) => FitSharpLists.Split(text.ToString());

    public override string? ScalarText(object value)
    {
        var type = value.GetType();
        if (value is IList || Collection.IsMemory(type) || Forms.EntriesOf(value) != null)
        {
            return null;
        }
        if (value is IEnumerable)
        {
            return ShowsItsItems(type) ? null : value.ToString();
        }
        if (value is not IFormattable)
        {
            return null;
        }
        return Calendar.TextWithSeconds(value, CultureInfo.CurrentCulture) ?? value.ToString();
    }

    /// <summary>fitSharp shows a set or a query as its type's name, on which no page relies. A
    /// text that the class has chosen stands.</summary>
    private static bool ShowsItsItems(Type type)
    {
        var author = type.GetMethod("ToString", Type.EmptyTypes).DeclaringType;
        return (author == typeof(object) || author == typeof(ValueType))
            && type.GetInterfaces().Any(face => face.Name == "IEnumerable`1");
    }
}
