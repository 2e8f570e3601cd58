using Slimwire.Interop;

namespace Slimwire;

/// <summary>A message of Prococol. <see cref="Codec.EncodePrococol"/> writes one.</summary>
public sealed unsafe class PrococolMessage
{
    private readonly Dictionary<string, string> fields = [];
    private readonly List<string> problems = [];

    private PrococolMessage(Text payload)
    {
        PrococolReader reader;
        PrococolEvent found;
        Text name;
        var error = default(Error);
        Native.Check(Native.slimwire_prococol_open(&reader, payload, &name, &error), error);
        Name = name.ToString();
        fixed (byte* space = new byte[(int)payload.Size])
        {
            int result;
            while (
                (
                    result = Native.slimwire_prococol_next(
                        &reader,
                        space,
                        payload.Size,
                        &found,
                        &error
                    )
                ) != Code.End
            )
            {
                Native.Check(result, error);
                if (found.Problem.Size == UIntPtr.Zero)
                {
                    fields[found.Field.Key.ToString()] = found.Field.Value.ToString();
                }
                else
                {
                    problems.Add($"{found.Problem}: {found.Field.Value}");
                }
            }
        }
    }

    /// <summary>What follows <c>%MSG</c>.</summary>
    public string Name { get; }

    /// <summary>Where a key comes twice, the last counts.</summary>
    public IReadOnlyDictionary<string, string> Fields => fields;

    /// <summary>Each line that is out of place, with what is wrong with it.</summary>
    public IReadOnlyList<string> Problems => problems;

    /// <summary>Reads a frame's payload. Bytes that are not UTF-8 become U+FFFD.</summary>
    /// <exception cref="SlimwireException">It is no message.</exception>
    public static PrococolMessage Parse(byte[] payload)
    {
        return Codec.With(texts => new PrococolMessage(
            texts.Of(System.Text.Encoding.UTF8.GetString(payload))
        ));
    }
}
