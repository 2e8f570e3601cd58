using System.Diagnostics.CodeAnalysis;
using Slimwire.Interop;

namespace Slimwire.Hosting;

/// <summary>Overloads in the form in which the core's rules of a call read them.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Tables are cached for good; the finalizer frees one that lost a race."
)]
internal sealed unsafe class MemberTable
{
    private readonly Overload[] overloads;
    private readonly Naming naming;
    private readonly Texts memory = new();
    private readonly Member* members;

    public MemberTable(IEnumerable<Overload> overloads, Naming naming)
    {
        this.overloads = overloads.ToArray();
        this.naming = naming;
        members = memory.ArrayOf<Member>(this.overloads.Length);
        for (var index = 0; index < this.overloads.Length; index++)
        {
            members[index] = Describe(this.overloads[index]);
        }
    }

    ~MemberTable() => memory.Dispose();

    private UIntPtr Count => (UIntPtr)overloads.Length;

    /// <summary>Those that the request may mean, the best first.</summary>
    public Overload[] Choose(Request* request)
    {
        var found = new List<Overload>();
        UIntPtr index;
        while (
            Native.slimwire_choose(request, members, Count, naming, (UIntPtr)found.Count, &index)
            == Code.Ok
        )
        {
            found.Add(overloads[(int)index]);
        }
        GC.KeepAlive(this);
        return found.ToArray();
    }

    /// <summary>What the reply to a missing method lists.</summary>
    public string List() =>
        Native.ProduceText(
            (buffer, size, text, error) =>
                Native.slimwire_format_members(members, Count, naming, buffer, size, text, error)
        );

    private Member Describe(Overload overload)
    {
        var count = overload.Parameters.Length;
        var kinds = memory.ArrayOf<TypeKind>(count);
        for (var index = 0; index < count; index++)
        {
            kinds[index] = Target.CoreKindOf(overload.Parameters[index]) ?? TypeKind.Converted;
        }
        return new Member
        {
            Name = memory.Of(overload.Name),
            Parameters = kinds,
            ParameterCount = (UIntPtr)count,
            Fewest = (UIntPtr)overload.Required,
            Most = overload.HasRest ? UIntPtr.Zero - 1 : (UIntPtr)count,
            Role = overload.Role,
            IsStatic = (byte)(overload.IsStatic ? 1 : 0),
        };
    }
}
