using System.Collections.Concurrent;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Answers the engine's requests by reflection.</summary>
internal sealed unsafe class FixtureHost
{
    /// <summary>Adapters that wrap each other in a circle are given up after so many.</summary>
    private const int AdapterLimit = 64;

    private readonly ConcurrentDictionary<Type, Members> members = [];
    private readonly Habits habits;
    private readonly Overloads overloads;
    private readonly Lazy<object> preparation;

    /// <summary><paramref name="preparation"/> runs before the first request.</summary>
    public FixtureHost(Habits habits, Lazy<object> preparation)
    {
        var forms = new Forms(habits);
        this.habits = habits;
        this.preparation = preparation;
        Arguments = new Arguments(habits, forms);
        Results = new Results(habits, forms);
        overloads = new Overloads(Arguments);
    }

    public Arguments Arguments { get; }

    public Results Results { get; }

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
            case RequestKind.Release:
                Held.Release(request->Object);
                return default;
            case RequestKind.Describe:
                return Results.Described(Held.Of(request->Object), texts);
        }
        var held = Held.Of(request->Object);
        if (held.Members == null)
        {
            var target = held.Value ?? throw new ConversionException("The instance is null");
            held.Members = MembersOf(target.GetType());
        }
        return request->Kind switch
        {
            RequestKind.Invoke => Invoke(held, request, slot, texts),
            RequestKind.SystemUnderTest => Held.Fixture(
                held.Members.SystemUnderTestOf(held.Value!)
            ),
            _ => Results.Text(held.Members.List(), texts),
        };
    }

    private Members MembersOf(Type type) => members.GetOrAdd(type, habits.MembersOf);

    private NativeOutcome Construct(Request* request)
    {
        var type = habits.ClassNamed(request->Name.ToString());
        if (type == null || type.IsAbstract || type.IsEnum)
        {
            return new NativeOutcome { Kind = OutcomeKind.NotFound };
        }
        var items = Arguments.ItemsOf(request->Args);
        var candidates = MembersOf(type).Constructors(items.Count);
        if (candidates.Length > 0)
        {
            return Held.Fixture(
                overloads.Choose(candidates, items, out var values).Call(null, values)
            );
        }
        if (type.IsValueType && items.Count == 0)
        {
            return Held.Fixture(Activator.CreateInstance(type));
        }
        return new NativeOutcome { Kind = OutcomeKind.NoConstructor };
    }

    /// <summary>Seeks the method on the object, and then on what it adapts.</summary>
    private NativeOutcome Invoke(Held held, Request* request, IntPtr slot, Texts texts)
    {
        var items = Arguments.ItemsOf(request->Args);
        var target = held.Value;
        var offered = held.Members!;
        for (var depth = 0; depth < AdapterLimit; depth++)
        {
            var candidates = offered.Named(request->Name, items.Count);
            if (candidates.Length > 0)
            {
                return Call(candidates, target, items, slot, texts);
            }
            target = offered.AdaptedBy(target!);
            if (target == null)
            {
                break;
            }
            offered = MembersOf(target.GetType());
        }
        return NotFoundIn(held.Members!, texts);
    }

    private NativeOutcome InvokeStatic(Request* request, IntPtr slot, Texts texts)
    {
        var type = habits.ClassNamed(ScopeOf(slot).ClassName.ToString());
        if (type == null)
        {
            return new NativeOutcome { Kind = OutcomeKind.NotFound };
        }
        var items = Arguments.ItemsOf(request->Args);
        var named = MembersOf(type).Named(request->Name, items.Count);
        var statics = Array.FindAll(named, overload => overload.IsStatic);
        return statics.Length > 0
            ? Call(statics, null, items, slot, texts)
            : NotFoundIn(MembersOf(type), texts);
    }

    private static NativeOutcome NotFoundIn(Members members, Texts texts)
    {
        return new NativeOutcome { Kind = OutcomeKind.NotFound, Text = texts.Of(members.TypeName) };
    }

    private NativeOutcome Call(
        Overload[] candidates,
        object? target,
        List<Item> items,
        IntPtr slot,
        Texts texts
    )
    {
        var chosen = overloads.Choose(candidates, items, out var values);
        var hasValue = chosen.Result.HasValue;
        var result = chosen.Result.MayWait
            ? chosen.Result.Run(chosen, target, values, out hasValue)
            : chosen.Call(target, values);
        return hasValue ? Results.For(ScopeOf(slot).Purpose, result, texts) : default;
    }

    private static Scope ScopeOf(IntPtr slot)
    {
        Scope scope;
        Native.Check(Native.slimwire_slot_scope(slot, &scope));
        return scope;
    }
}
