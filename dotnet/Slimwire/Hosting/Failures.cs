using System.Reflection;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>A failure of which the page shows only the message.</summary>
internal class MessageException(string message) : Exception(message);

/// <summary>An argument that does not convert, in the core's words.</summary>
internal sealed unsafe class RefusalException(
    Item item,
    Target target,
    TypeKind kind,
    string reason = ""
) : MessageException(Arguments.TextOf(item))
{
    private readonly bool isNull = item.Kind == ItemKind.Null;

    /// <summary>Which argument it is, counted from 1, once that is known.</summary>
    public int Position { get; set; }

    public override string Message => Native.ProduceText(Spell);

    private int Spell(byte* buffer, UIntPtr size, Text* text, Error* error)
    {
        using var texts = new Texts();
        var given = new Item
        {
            Kind = isNull ? ItemKind.Null : ItemKind.Text,
            Text = texts.Of(base.Message),
        };
        var wanted = target.As(kind, given.Kind);
        return Native.slimwire_format_refusal(
            &given,
            &wanted,
            (UIntPtr)Position,
            texts.Of(reason),
            buffer,
            size,
            text,
            error
        );
    }
}

/// <summary>Turns a fixture's exception into an outcome for the engine.</summary>
internal static unsafe class Failures
{
    public static NativeOutcome Of(Exception thrown, Habits habits, Texts texts)
    {
        while (
            thrown is TargetInvocationException or AggregateException
            && thrown.InnerException != null
        )
        {
            thrown = thrown.InnerException;
        }
        var outcome = new NativeOutcome { Kind = OutcomeKind.Exception };
        if (thrown is MessageException)
        {
            return outcome with { Text = texts.Of(thrown.Message) };
        }
        var trace = texts.Of(WordsOf(thrown, thrown.ToString));
        foreach (var cause in habits.CausesOf(thrown).TakeWhile(_ => outcome.Control == 0))
        {
            outcome = Thrown(cause, trace, texts);
        }
        return outcome;
    }

    private static NativeOutcome Thrown(Exception cause, Text trace, Texts texts)
    {
        var classes = "";
        for (var type = cause.GetType(); type != null; type = type.BaseType)
        {
            classes += type.Name + " ";
        }
        NativeOutcome outcome;
        var message = texts.Of(WordsOf(cause, () => cause.Message));
        Native.Check(Native.slimwire_outcome_thrown(texts.Of(classes), message, trace, &outcome));
        return outcome;
    }

    /// <summary><c>Message</c> and <c>ToString</c> are a fixture's code, and may throw in turn.</summary>
    private static string WordsOf(Exception thrown, Func<string> read)
    {
        try
        {
            return read() ?? thrown.GetType().FullName;
        }
        catch (Exception)
        {
            return thrown.GetType().FullName;
        }
    }
}
