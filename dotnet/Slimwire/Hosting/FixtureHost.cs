using System.Collections.Concurrent;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Answers the engine's requests by reflection.</summary>
/// <param name="habits">Whose habits it follows.</param>
/// <param name="preparation">What runs before the first request.</param>
internal sealed unsafe class FixtureHost(Habits habits, Lazy<object> preparation)
{
    /// <summary>The most adapters that are followed, in case they wrap each other in a circle.</summary>
    private const int AdapterLimit = 64;

    private readonly ConcurrentDictionary<Type, Members> members = [];

    public Arguments Arguments { get; } = habits.Arguments;

    public Results Results { get; } = new(habits.Forms);

    /// <summary>No exception gets past this, since native code has called it.</summary>
    public void Answer(Request* request, IntPtr slot)
    {
        NativeOutcome outcome;
        var turn = Turn.Begin(this, slot);
        try
        {
            GC.KeepAlive(preparation.Value);
            outcome = Respond(request, slot, turn.Texts);
        }
        catch (Exception thrown)
        {
            outcome = Failures.Of(thrown, habits, turn.Texts);
        }
        turn.End();
        // The slot starts as void.
        if (outcome.Kind != OutcomeKind.Void)
        {
            _ = Native.slimwire_slot_set(slot, &outcome);
        }
        turn.Texts.Dispose();
    }

    private NativeOutcome Respond(Request* request, IntPtr slot, Texts texts)
    {
        switch (request->Kind)
        {
            case RequestKind.Construct:
                return Construct(request);
            case RequestKind.InvokeStatic:
                return InvokeStatic(request, slot, texts);
            case RequestKind.Import:
                habits.Import(request->Name.ToString());
                members.Values.ToList().ForEach(each => each.Forget());
                return default;
            case RequestKind.Release:
                Held.Release(request->Object);
                return default;
            case RequestKind.Describe:
                return Results.Described(Held.Of(request->Object), slot, texts);
        }
        var held = Held.Of(request->Object);
        var target = held.Value ?? throw new MessageException("The instance is null");
        var offered = held.Members ??= MembersOf(target.GetType());
        return request->Kind switch
        {
            RequestKind.Invoke => Invoke(target, offered, request, slot, texts),
            RequestKind.SystemUnderTest => Held.Fixture(offered.SystemUnderTestOf(target)),
            _ => Results.Text(offered.List(), texts),
        };
    }

    private Members MembersOf(Type type) => members.GetOrAdd(type, habits.MembersOf);

    private NativeOutcome Construct(Request* request)
    {
        var type = habits.ClassNamed(request->Name.ToString());
        if (type == null || type.IsAbstract || type.IsEnum)
        {
            return NotFound(default);
        }
        var items = Arguments.ItemsOf(request->Args);
        var candidates = MembersOf(type).For(request, items.Count);
        if (candidates.Length > 0)
        {
            return Held.Fixture(
                FirstThatTakes(candidates, items, out var values).Call(null, values)
            );
        }
        return type.IsValueType && items.Count == 0
            ? Held.Fixture(Activator.CreateInstance(type))
            : new NativeOutcome { Kind = OutcomeKind.NoConstructor };
    }

    /// <summary>Seeks the method on the object, and then on what it adapts.</summary>
    private NativeOutcome Invoke(
        object target,
        Members own,
        Request* request,
        IntPtr slot,
        Texts texts
    )
    {
        var count = (int)Native.slimwire_list_count(&request->Args);
        var offered = own;
        for (var depth = 0; depth < AdapterLimit; depth++)
        {
            var candidates = offered.For(request, count);
            if (candidates.Length > 0)
            {
                return Call(offered, candidates, target, request, slot, texts);
            }
            if (offered.AdaptedBy(target) is not { } adapted)
            {
                break;
            }
            target = adapted;
            offered = MembersOf(target.GetType());
        }
        return NotFound(own.TypeName);
    }

    private NativeOutcome InvokeStatic(Request* request, IntPtr slot, Texts texts)
    {
        if (habits.ClassNamed(ScopeOf(slot).ClassName.ToString()) is not { } type)
        {
            return NotFound(default);
        }
        var offered = MembersOf(type);
        var candidates = offered.For(request, (int)Native.slimwire_list_count(&request->Args));
        return candidates.Length > 0
            ? Call(offered, candidates, null, request, slot, texts)
            : NotFound(offered.TypeName);
    }

    private static NativeOutcome NotFound(Text className) =>
        new() { Kind = OutcomeKind.NotFound, Text = className };

    private NativeOutcome Call(
        Members offered,
        Overload[] candidates,
        object? target,
        Request* request,
        IntPtr slot,
        Texts texts
    )
    {
        var chosen = FirstThatTakes(candidates, Arguments.ItemsOf(request->Args), out var values);
        chosen = offered.ByValues(chosen, values);
        var result = SlimServer.Around is { } hook
            ? RunThrough(hook, chosen, target, values)
            : chosen.Result.Run(chosen, target, values, habits.AwaitsAsyncVoid);
        return result == Awaiting.Void
            ? default
            : Results.For(ScopeOf(slot).Purpose, result, chosen, slot, texts);
    }

    private object? RunThrough(
        Func<SlimCall, object?> hook,
        Overload chosen,
        object? target,
        object?[] values
    )
    {
        var isVoid = chosen.ReturnType == typeof(void);
        object? run()
        {
            var returned = chosen.Result.Run(chosen, target, values, habits.AwaitsAsyncVoid);
            isVoid = returned == Awaiting.Void;
            return isVoid ? null : returned;
        }
        return hook(new SlimCall(target, chosen.Name, values, run))
            ?? (isVoid ? Awaiting.Void : null);
    }

    /// <summary>
    /// The first overload whose arguments all convert. If there is none, this throws the first refusal.
    /// </summary>
    private Overload FirstThatTakes(Overload[] candidates, List<Item> items, out object?[] values)
    {
        RefusalException? first = null;
        foreach (var overload in candidates)
        {
            try
            {
                values = Arguments.For(overload, items);
                return overload;
            }
            catch (RefusalException refusal)
            {
                first ??= refusal;
            }
        }
        throw first!;
    }

    private static Scope ScopeOf(IntPtr slot)
    {
        Scope scope;
        Native.Check(Native.slimwire_slot_scope(slot, &scope));
        return scope;
    }
}
