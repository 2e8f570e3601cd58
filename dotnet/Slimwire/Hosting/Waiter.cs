namespace Slimwire.Hosting;

/// <summary>
/// Waits for a fixture's tasks. On a UI thread, their continuations are posted to that thread's context, which cannot
/// run while the server waits. So this context replaces it, and runs them on the same thread.
/// </summary>
internal sealed class Waiter : SynchronizationContext, IDisposable
{
    private readonly SynchronizationContext replaced = Current;
    private readonly Queue<Action> posted = new();
    private readonly bool isInstalled;
    private int operations;
    private bool hasEnded;

    /// <summary>
    /// With <paramref name="always"/>, it replaces the context on any thread. That is the only way to learn when an
    /// <c>async void</c> method ends, and what it throws.
    /// </summary>
    public Waiter(bool always)
    {
        isInstalled = always || replaced != null;
        if (isInstalled)
        {
            SetSynchronizationContext(this);
        }
    }

    public override void OperationStarted() => Interlocked.Increment(ref operations);

    public override void OperationCompleted() =>
        Post(_ => Interlocked.Decrement(ref operations), null);

    /// <summary>
    /// Runs the <c>async void</c> methods that have started to their end, and rethrows their exception.
    /// </summary>
    public void WaitForOperations()
    {
        while (Volatile.Read(ref operations) > 0)
        {
            Next()();
        }
    }

    public void Wait(Task task)
    {
        if (isInstalled)
        {
            task.ContinueWith(done => Post(state => { }, null), TaskScheduler.Default);
            while (!task.IsCompleted)
            {
                Next()();
            }
        }
        task.GetAwaiter().GetResult();
    }

    /// <summary>
    /// Work that is posted after the call has ended goes to the thread pool, since a later call may wait for it.
    /// </summary>
    public override void Post(SendOrPostCallback work, object? state)
    {
        lock (posted)
        {
            if (hasEnded)
            {
                base.Post(work, state);
                return;
            }
            posted.Enqueue(() => work(state));
            Monitor.Pulse(posted);
        }
    }

    public override SynchronizationContext CreateCopy() => this;

    public void Dispose()
    {
        if (!isInstalled)
        {
            return;
        }
        SetSynchronizationContext(replaced);
        lock (posted)
        {
            hasEnded = true;
            foreach (var work in posted)
            {
                base.Post(state => work(), null);
            }
        }
    }

    private Action Next()
    {
        lock (posted)
        {
            while (posted.Count == 0)
            {
                Monitor.Wait(posted);
            }
            return posted.Dequeue();
        }
    }
}
