using System.Collections;
using System.Runtime.InteropServices;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>The type of a parameter, described for the core's conversions. It is worked out once.</summary>
internal sealed class Target
{
    private readonly Text name;
    private readonly byte bits;

    /// <summary><paramref name="parse"/> reads a type that the core does not, if anything does.</summary>
    public Target(Type type, TypeKind? kind, Parser? parse)
    {
        Type = type;
        Plain = Nullable.GetUnderlyingType(type) ?? type;
        Collection = Collection.Of(Plain);
        Parse = parse;
        Kind = kind ?? KindOfOther();
        var isNumber = Kind is TypeKind.Integer or TypeKind.Unsigned or TypeKind.Float;
        bits = (byte)(isNumber ? 8 * Marshal.SizeOf(Plain) : 8 * sizeof(char));
        Members = Kind == TypeKind.Enum ? Enum.GetValues(Plain) : Array.Empty<object>();
        name = Texts.Permanent(
            Kind == TypeKind.Enum ? string.Join(", ", Enum.GetNames(Plain)) : Plain.Name
        );
    }

    public Type Type { get; }

    /// <summary>The type without its <c>Nullable</c>.</summary>
    public Type Plain { get; }

    public TypeKind Kind { get; }

    public bool TakesNull => Plain != Type || !Type.IsValueType;

    /// <summary>Null if the type is not a collection.</summary>
    public Collection? Collection { get; }

    public Parser? Parse { get; }

    /// <summary>The values of an enum.</summary>
    public IList Members { get; }

    /// <summary>Null unless the core converts to the type in one step.</summary>
    public static TypeKind? CoreKindOf(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => TypeKind.Enum,
            _ when type.IsAssignableFrom(typeof(string)) && !IsEnumerable(type) => TypeKind.Text,
            TypeCode.Boolean => TypeKind.Bool,
            TypeCode.Char => TypeKind.Char,
            TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64 =>
                TypeKind.Integer,
            TypeCode.Byte or TypeCode.UInt16 or TypeCode.UInt32 or TypeCode.UInt64 =>
                TypeKind.Unsigned,
            TypeCode.Single or TypeCode.Double => TypeKind.Float,
            _ => null,
        };
    }

    /// <summary>A blank cell is an empty list, so only a null symbol makes a list null.</summary>
    public NativeType As(TypeKind kind, ItemKind given)
    {
        var isList = kind is TypeKind.List or TypeKind.NestedList;
        var isOptional = TakesNull && (!isList || given == ItemKind.Null);
        var isNamed = kind is TypeKind.Enum or >= TypeKind.Object;
        return new NativeType
        {
            Kind = kind,
            Bits = bits,
            IsOptional = (byte)(isOptional ? 1 : 0),
            Name = isNamed ? name : default,
        };
    }

    private static bool IsEnumerable(Type type) =>
        type != typeof(string) && typeof(IEnumerable).IsAssignableFrom(type);

    private TypeKind KindOfOther()
    {
        if (Collection == null)
        {
            return Parse == null ? TypeKind.Object : TypeKind.Inferred;
        }
        if (Collection.Value != null)
        {
            return TypeKind.Hash;
        }
        var inner = Collection.Element == typeof(object) ? null : Collection.Of(Collection.Element);
        return inner is { Value: null } ? TypeKind.NestedList : TypeKind.List;
    }
}
