using System.Text;
using Slimwire;
using static Program;
using static Slimwire.SlimItem;

internal static class CodecTests
{
    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static string Wire(byte[] bytes) => Encoding.UTF8.GetString(bytes);

    /// <summary>Gives one byte a read, and now and then has the heap compacted.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            if (Position % 16 == 0)
            {
                GC.Collect();
            }
            GC.WaitForPendingFinalizers();
            return base.Read(buffer, offset, 1);
        }
    }

    public static void EachDialectCountsItsOwnUnits()
    {
        Equal("000021:[000001:000002:😀:]", Wire(Codec.Encode(List("😀"))));
        Equal("000021:[000001:000001:😀:]", Wire(Codec.Encode(List("😀"), Dialect.CodePoints)));
        Equal(List("😀"), Codec.Decode(Bytes("[000001:000004:😀:]"), Dialect.Bytes));
    }

    public static void ALoneSurrogateBecomesOneReplacementCharacter() =>
        Equal(
            "000033:[000002:000002:a\uFFFD:000002:\uFFFDb:]",
            Wire(Codec.Encode(List("a\uD83D", "\uDE00b")))
        );

    public static void OneByteReadsAndCollectionsChangeNothing()
    {
        var list = List("안녕", List("a😀b", List(), "[a, b]"), null, "");
        var sent = new MemoryStream();
        var writer = new SlimWriter(sent);
        sent.Write(Bytes("banner\n"), 0, 7);
        writer.WriteGreeting();
        writer.Write(list);
        writer.WriteBye();
        using var reader = new SlimReader(new Trickle(sent.ToArray()), fromServer: true);
        Equal("banner", reader.Read().Text);
        Equal("0.5", reader.Read().Text);
        Equal(list, reader.Read().List);
        Equal(MessageKind.Bye, reader.ReadAsync().Result.Kind);
        Equal(null, reader.Read());
    }

    public static void TextsThatEndAlikeStayApart()
    {
        var texts = Enumerable
            .Range(0, 2000)
            .Select(number => new string('x', number % 7) + "é" + (number % 50) + new string('y', number % 71))
            .Concat(["", "", "a", "b", "a"]);
        var list = List([.. texts.Select(FromText)]);
        using var reader = new SlimReader(new MemoryStream(Codec.Encode(list)));
        Equal(list, reader.Read().List);
    }

    public static void ErrorsCarryKindOffsetAndCause()
    {
        var reader = new SlimReader(
            new MemoryStream(Bytes("000003:bye000021:[000001:000001:😀:]000009:[0"))
        );
        reader.Read();
        var wrong = Throws<SlimwireException>(() => reader.Read());
        Equal(
            "ItemOverrun 25 Dialect CodePoints",
            $"{wrong.Kind} {wrong.Offset} {wrong.Diagnosis.Cause} {wrong.Diagnosis.Dialect}"
        );
        Equal(
            true,
            wrong.Diagnosis.Text.Contains("code points")
                && wrong.Message.EndsWith(wrong.Diagnosis.Text, StringComparison.Ordinal)
        );
        var http = Codec.Diagnose(Bytes("GET / HTTP/1.1\r\n"));
        Equal(true, http.Cause == Cause.Http && http.Dialect == null);
        Equal(null, Codec.Diagnose(Bytes("000009:[000000:]")));
        var cut = Throws<SlimwireException>(() => reader.Read());
        Equal("CutOff 7", $"{cut.Kind} {cut.Amount}");
        reader.Dispose();
        Throws<ObjectDisposedException>(() => reader.Read());
        Equal(ErrorKind.NotAList, Throws<SlimwireException>(() => Codec.Decode([])).Kind);
        Equal(
            ErrorKind.TooDeep,
            Throws<SlimwireException>(() =>
                Codec.Decode(Bytes("[000001:000009:[000000:]:]"), maxDepth: 1)
            ).Kind
        );
        Throws<ArgumentException>(() => Codec.Encode("text"));
        Throws<ArgumentException>(() => _ = new FrameReader(Stream.Null, (Framing)99));
    }

    public static void TheOtherProtocolsAreFramed()
    {
        var fields = new Dictionary<string, string> { ["k"] = "1\n%2" };
        var cases = new[]
        {
            Tuple.Create(Framing.Swank, Codec.EncodeSwank(Bytes("(é)")), "000004(é)", "(é)"),
            Tuple.Create(
                Framing.SkillBridge,
                Codec.EncodeSkillBridge(Bytes("1 + 2")),
                "         51 + 2",
                "1 + 2"
            ),
            Tuple.Create(
                Framing.Prococol,
                Codec.EncodePrococol("m", fields),
                "%MSG m\n%KEY k\n%TXT\n1\n\\%2\n%ENDTXT\n%ENDMSG\n",
                "%MSG m\n%KEY k\n%TXT\n1\n\\%2\n%ENDTXT\n%ENDMSG"
            ),
        };
        foreach (var each in cases)
        {
            Equal(each.Item3, Wire(each.Item2));
            using var reader = new FrameReader(new Trickle(each.Item2), each.Item1);
            Equal(each.Item4, Wire(reader.Read().Payload));
        }
        using (
            var reader = new FrameReader(new MemoryStream(Bytes("000001a000001b")), Framing.Swank)
        )
        {
            Equal(
                "0 6|7 13",
                string.Join(
                    "|",
                    new[] { reader.Read(), reader.Read() }.Select(frame =>
                        $"{frame.Start} {frame.Offset}"
                    )
                )
            );
        }
        Equal(1006, Codec.EncodeSwank(new byte[1000]).Length);
        Equal(
            ErrorKind.LineBreak,
            Throws<SlimwireException>(() => Codec.EncodePrococol("a\nb", fields.Take(0))).Kind
        );
    }
}
