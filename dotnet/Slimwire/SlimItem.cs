using System.Collections;

namespace Slimwire;

/// <summary>An item of a Slim list: text, or a list of items. It never changes.</summary>
public sealed class SlimItem : IReadOnlyList<SlimItem>, IEquatable<SlimItem>
{
    private readonly SlimItem[]? items;

    internal SlimItem(string? text, SlimItem[]? items)
    {
        Text = text;
        this.items = items;
    }

    /// <summary>Whether it is a list.</summary>
    public bool IsList => items != null;

    /// <summary>Its text, or null if it is a list.</summary>
    public string? Text { get; }

    /// <summary>The number of its items. Text has none.</summary>
    public int Count => Items.Length;

    private SlimItem[] Items => items ?? [];

    /// <summary>One of its items.</summary>
    public SlimItem this[int index] => Items[index];

    /// <summary>An item of text. Null becomes the text <c>null</c>.</summary>
    public static implicit operator SlimItem(string? text) => FromText(text);

    /// <summary>An item of text. Null becomes the text <c>null</c>.</summary>
    public static SlimItem FromText(string? text) => new(text ?? "null", null);

    /// <summary>A list of these items.</summary>
    public static SlimItem List(params SlimItem?[] items) =>
        new(null, items.Select(item => item ?? FromText(null)).ToArray());

    /// <summary>Goes through its items.</summary>
    public IEnumerator<SlimItem> GetEnumerator() => ((IEnumerable<SlimItem>)Items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Whether the other has the same text, or the same items.</summary>
    public bool Equals(SlimItem? other) =>
        other != null && Text == other.Text && Items.SequenceEqual(other.Items);

    /// <summary>Whether the other is an equal item.</summary>
    public override bool Equals(object? obj) => Equals(obj as SlimItem);

    /// <summary>The same for equal items.</summary>
    public override int GetHashCode() =>
        Text?.GetHashCode()
        ?? Items.Aggregate(17, (hash, item) => unchecked(hash * 31 + item.GetHashCode()));

    /// <summary>Its text; a list reads <c>[a, b]</c>.</summary>
    public override string ToString() =>
        Text ?? $"[{string.Join(", ", (IEnumerable<SlimItem>)Items)}]";
}
