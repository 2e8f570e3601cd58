using Slimwire.Hosting;
using Slimwire.Interop;

namespace Slimwire;

/// <summary>The page's symbols, for a fixture that is running. Names have no
/// <c>$</c>.</summary>
public static unsafe class SlimSymbols
{
    /// <summary>
    /// While this symbol holds a regular expression, a call whose <c>instance.method</c>
    /// matches it gets its arguments with no symbol replaced.
    /// </summary>
    public const string HandlesSymbols = "SLIM_AGENT_FIXTURE_HANDLES_SYMBOLS";

    /// <summary>
    /// Whether the symbol is defined, and its value as a parameter of type
    /// <typeparamref name="T"/> would get it.
    /// </summary>
    /// <exception cref="InvalidOperationException">No instruction is running.</exception>
    public static bool TryGet<T>(string name, out T? value)
    {
        object? found = default(T);
        var isDefined = Turn.WithSlot(
            (host, slot, texts) =>
            {
                Item item;
                if (Native.slimwire_slot_symbol(slot, texts.Of(name), &item) != Code.Ok)
                {
                    return false;
                }
                found = host.Arguments.FromItem(item, host.Arguments.TargetOf(typeof(T)), 0);
                return true;
            }
        );
        value = (T?)found;
        return isDefined;
    }

    /// <summary>Assigns the symbol, as if a method had returned <paramref
    /// name="value"/>.</summary> <exception cref="InvalidOperationException">No instruction is
    /// running.</exception>
    public static void Set(string name, object? value)
    {
        var isAssigned = Turn.WithSlot(
            (host, slot, texts) =>
            {
                var outcome = host.Results.Kept(value, null, texts);
                var result = Native.slimwire_slot_assign(slot, texts.Of(name), &outcome);
                if (result != Code.Ok && outcome.Kind == OutcomeKind.Object)
                {
                    Held.Release(outcome.Object);
                }
                return result == Code.Ok;
            }
        );
        if (!isAssigned)
        {
            throw new InvalidOperationException($"${name} cannot be assigned after a time-out.");
        }
    }
}
