using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>
/// The request that a thread is answering. Through it, a fixture and its tasks reach the page's symbols.
/// </summary>
internal sealed class Turn
{
    private static readonly AsyncLocal<Turn> Current = new();

    [ThreadStatic]
    private static Turn? ofThread;
    private IntPtr slot;

    public FixtureHost? Host { get; private set; }

    /// <summary>Holds the outcome's text. It is used again for each request.</summary>
    public Texts Texts { get; } = new Texts(room: 512);

    public static Turn Begin(FixtureHost host, IntPtr slot)
    {
        var turn = ofThread ??= new Turn();
        if (Current.Value != turn)
        {
            Current.Value = turn;
        }
        turn.Host = host;
        turn.slot = slot;
        return turn;
    }

    /// <summary>Waits for a task that the fixture left behind, if that is using the
    /// slot.</summary>
    public void End()
    {
        lock (this)
        {
            slot = IntPtr.Zero;
        }
    }

    public static bool WithSlot(Func<FixtureHost, IntPtr, Texts, bool> work)
    {
        var turn = Current.Value ?? new Turn();
        lock (turn)
        {
            if (turn.slot == IntPtr.Zero)
            {
                throw new InvalidOperationException(
                    "Symbols exist only while an instruction runs."
                );
            }
            return Codec.With(texts => work(turn.Host!, turn.slot, texts));
        }
    }
}
