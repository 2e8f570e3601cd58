using Slimwire.Interop;

namespace Slimwire;

/// <summary>What SKILL has answered. <see cref="Codec.EncodeSkillBridge"/> writes a
/// question.</summary>
public sealed unsafe class SkillBridgeAnswer
{
    private readonly SkillBridgeKind kind;

    private SkillBridgeAnswer(SkillBridgeKind kind, string text)
    {
        this.kind = kind;
        Text = text ?? throw new ArgumentNullException(nameof(text));
    }

    /// <summary>The relay gave up waiting.</summary>
    public static SkillBridgeAnswer Timeout { get; } =
        new SkillBridgeAnswer(SkillBridgeKind.Timeout, "");

    /// <summary>Whether <see cref="Text"/> is a value.</summary>
    public bool IsSuccess => kind == SkillBridgeKind.Success;

    /// <summary>Whether the relay gave up waiting.</summary>
    public bool IsTimeout => kind == SkillBridgeKind.Timeout;

    /// <summary>The value as a Python expression, or SKILL's error.</summary>
    public string Text { get; }

    /// <summary>An answer with this value.</summary>
    public static SkillBridgeAnswer Success(string value) => new(SkillBridgeKind.Success, value);

    /// <summary>An answer with this error.</summary>
    public static SkillBridgeAnswer Failure(string error) => new(SkillBridgeKind.Failure, error);

    /// <summary>Reads a frame's payload, or a line from SKILL.</summary>
    /// <exception cref="SlimwireException">It is no answer.</exception>
    public static SkillBridgeAnswer Parse(byte[] payload)
    {
        return Codec.With(texts =>
        {
            SkillBridgeMessage message;
            Native.Check(Native.slimwire_skillbridge_parse_answer(texts.Of(payload), &message));
            return new SkillBridgeAnswer(message.Kind, message.Text.ToString());
        });
    }

    /// <summary>Its frame, or with <paramref name="asLine"/> its line on the pipe.</summary>
    public byte[] Encode(bool asLine = false)
    {
        return Codec.With(texts =>
            Native.Produce(
                (buffer, size, text, error) =>
                {
                    var message = new SkillBridgeMessage { Text = texts.Of(Text), Kind = kind };
                    return Native.slimwire_skillbridge_write(
                        &message,
                        (byte)(asLine ? 1 : 0),
                        buffer,
                        size,
                        text,
                        error
                    );
                }
            )
        );
    }
}
