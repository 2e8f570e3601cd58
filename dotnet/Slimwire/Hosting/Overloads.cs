using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Chooses among overloads by what the arguments convert to.</summary>
internal sealed class Overloads(Arguments arguments)
{
    private static readonly object[] NoValues = [];
    private static readonly string[] Truths = ["true", "false", "yes", "no"];

    private readonly Arguments arguments = arguments;

    /// <summary>The first of the candidates that the items convert to, and their
    /// values.</summary>
    public Overload Choose(Overload[] candidates, List<Item> items, out object?[] values)
    {
        if (candidates.Length == 1)
        {
            values = ValuesFor(candidates[0], items);
            return candidates[0];
        }
        return ChooseAmongSeveral(candidates, items, out values);
    }

    private Overload ChooseAmongSeveral(
        Overload[] candidates,
        List<Item> items,
        out object?[] values
    )
    {
        ConversionException? refusal = null;
        foreach (var overload in candidates.OrderBy(overload => Swallows(overload, items)))
        {
            try
            {
                values = ValuesFor(overload, items);
                return overload;
            }
            catch (ConversionException failed)
            {
                refusal ??= failed;
            }
        }
        throw refusal!;
    }

    /// <summary>Java reads any text as a boolean. An overload that needs that comes
    /// last.</summary>
    private static bool Swallows(Overload overload, List<Item> items)
    {
        for (var index = 0; index < Math.Min(items.Count, overload.Parameters.Length); index++)
        {
            var type = overload.Parameters[index];
            var word = items[index].Text.ToString().Trim().ToLowerInvariant();
            if ((type == typeof(bool) || type == typeof(bool?)) && !Truths.Contains(word))
            {
                return true;
            }
        }
        return false;
    }

    private object?[] ValuesFor(Overload overload, List<Item> items)
    {
        var targets = overload.Targets;
        if (targets == null)
        {
            targets = Array.ConvertAll(overload.Parameters, arguments.TargetOf);
            overload.Targets = targets;
        }
        var values = targets.Length == 0 ? NoValues : new object?[targets.Length];
        for (var index = 0; index < values.Length; index++)
        {
            if (overload.HasRest && index == values.Length - 1)
            {
                values[index] = Rest(items.Skip(index).ToList(), targets[index]);
            }
            else
            {
                var isGiven = index < items.Count;
                values[index] = isGiven
                    ? arguments.Convert(items[index], targets[index])
                    : Type.Missing;
            }
        }
        return values;
    }

    /// <summary>The value of <c>params</c>: one cell that is a list, or else a cell for each
    /// item.</summary>
    private object? Rest(List<Item> items, Target target)
    {
        if (items.Count == 1)
        {
            try
            {
                return arguments.Convert(items[0], target);
            }
            catch (ConversionException)
            {
                // It may still convert as the only item.
            }
        }
        var element = arguments.TargetOf(target.Collection!.Element);
        return target.Collection.List(items.Select(item => arguments.Convert(item, element)));
    }
}
