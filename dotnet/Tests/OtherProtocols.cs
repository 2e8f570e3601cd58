using System.Text;
using Slimwire;
using static Program;

internal static class OtherProtocols
{
    public static void AnExpressionKeepsItsTextAsText()
    {
        var value = SwankValue.List(
            SwankValue.Keyword("ok"),
            "a\" (b",
            5,
            SwankValue.Dotted(new SwankValue[] { 1 }, 2)
        );
        Equal("(:ok \"a\\\" (b\" 5 (1 . 2))", value.ToString());
        Equal("a\" (b", SwankValue.Parse(value.Encode().Skip(6).ToArray()).Items[1].Text);
        Equal(
            ErrorKind.TrailingText,
            Throws<SlimwireException>(() => SwankValue.Symbol("a b").Encode()).Kind
        );
    }

    public static void AnAnswerGoesBothWays()
    {
        Equal(
            "        10success 3\n",
            Encoding.UTF8.GetString(SkillBridgeAnswer.Success("3").Encode())
        );
        Equal(
            "é",
            SkillBridgeAnswer.Parse(SkillBridgeAnswer.Failure("é").Encode(asLine: true)).Text
        );
        Equal(
            true,
            SkillBridgeAnswer.Parse(SkillBridgeAnswer.Timeout.Encode().Skip(10).ToArray()).IsTimeout
        );
    }

    /// <summary>Reads each message of a capture into its type, and writes it anew.</summary>
    internal static int Rewrite(Framing framing, string path)
    {
        using var output = Console.OpenStandardOutput();
        using var frames = new FrameReader(File.OpenRead(path), framing);
        for (var frame = frames.Read(); frame != null; frame = frames.Read())
        {
            var bytes = frame.Kind == FrameKind.Message ? Rewritten(framing, frame.Payload) : [];
            output.Write(bytes, 0, bytes.Length);
        }
        return 0;
    }

    private static byte[] Rewritten(Framing framing, byte[] payload)
    {
        if (framing == Framing.Prococol)
        {
            var message = PrococolMessage.Parse(payload);
            return Codec.EncodePrococol(message.Name, message.Fields);
        }
        if (framing == Framing.SkillBridge)
        {
            return SkillBridgeAnswer.Parse(payload).Encode();
        }
        try
        {
            return SwankValue.Parse(payload).Encode();
        }
        catch (SlimwireException)
        {
            return [];
        }
    }
}
