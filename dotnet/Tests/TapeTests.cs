using Slimwire;
using static Program;

internal static class TapeTests
{
    private static readonly SlimItem Sample = SlimItem.List(
        "é😀",
        SlimItem.List(SlimItem.List(), "[a, b]"),
        ""
    );

    private static SlimItem TreeOf(SlimView view)
    {
        var items = new List<SlimItem>();
        foreach (var item in view)
        {
            items.Add(TreeOf(item));
        }
        Equal(items.Count, view.Count);
        return view.IsList ? SlimItem.List(items.ToArray()) : view.ToString();
    }

    public static void AViewShowsWhatTheTreeHolds()
    {
        var frame = Codec.Encode(Sample);
        var bytes = new byte[3]
            .Concat(frame)
            .Concat(frame)
            .ToArray();
        var tape = new SlimTape();
        Equal(
            Sample,
            TreeOf(
                tape.DecodeFrame(new ArraySegment<byte>(bytes, 3, bytes.Length - 3), out var size)
            )
        );
        Equal(frame.Length, size);
        Equal(6, tape.Count);
        Equal(6, tape[1].Size);
        Equal(true, ReferenceEquals(bytes, tape[1].Bytes.Array));
        Throws<ArgumentOutOfRangeException>(() => tape[6].ToString());
    }

    public static void AViewEndsAtTheNextRead()
    {
        var frame = new ArraySegment<byte>(Codec.Encode(Sample));
        var tape = new SlimTape();
        var first = tape.DecodeFrame(frame, out _);
        Equal(Sample, TreeOf(tape.Decode(first.Bytes)));
        Throws<InvalidOperationException>(() => first.ToString());
    }

    public static void BadBytesAreRefusedWithTheirPlaceInTheFrame()
    {
        var frame = Codec.Encode(SlimItem.List("ab"));
        var tape = new SlimTape();
        var cutOff = new ArraySegment<byte>(frame, 0, frame.Length - 1);
        Equal(
            ErrorKind.CutOff,
            Throws<SlimwireException>(() => tape.DecodeFrame(cutOff, out _)).Kind
        );
        frame[22] = 0xFF;
        Equal(
            22L,
            Throws<SlimwireException>(() =>
                tape.DecodeFrame(new ArraySegment<byte>(frame), out _)
            ).Offset
        );
        Equal(0, tape.Count);
        Throws<SlimwireException>(() => tape.Decode(default));
    }
}
