// Decoding through the binding, from a frame's bytes. `cargo xtask bench` runs it.
using System.Diagnostics;
using System.Globalization;
using Slimwire;

internal static class Bench
{
    private static double RunsPerSecond(Func<object> work)
    {
        var runs = 0;
        var clock = Stopwatch.StartNew();
        for (; clock.ElapsedMilliseconds < 60; runs++)
        {
            GC.KeepAlive(work());
        }
        return runs / clock.Elapsed.TotalSeconds;
    }

    private static void Measure(string workload, string operation, Func<object> work)
    {
        var turns = Enumerable.Repeat(work, 20).Select(RunsPerSecond).ToList();
        var warm = turns.Skip(5).OrderBy(rate => rate).ToList();
        var median = warm[warm.Count / 2].ToString(CultureInfo.InvariantCulture);
        Console.WriteLine($"{workload}\t{operation}\tslimwire (C#)\t{median}");
    }

    /// <summary>Adds up each list's count and each text's size, as the rivals in Rust do.</summary>
    private static long Decode(byte[] frame, SlimTape tape)
    {
        tape.DecodeFrame(new ArraySegment<byte>(frame), out _);
        var sum = 0L;
        for (var index = 0; index < tape.Count; index++)
        {
            var item = tape[index];
            sum += item.IsList ? item.Count : item.Size;
        }
        return sum;
    }

    private static SlimItem DecodeToTree(byte[] frame)
    {
        using var reader = new SlimReader(new MemoryStream(frame));
        return reader.Read()!.List!;
    }

    private static long Visit(SlimItem item)
    {
        return item.IsList
            ? item.Count + item.Sum(inner => Visit(inner))
            : System.Text.Encoding.UTF8.GetByteCount(item.Text!);
    }

    private static void Main(string[] args)
    {
        var tape = new SlimTape();
        foreach (var workload in args.Skip(1))
        {
            var frame = File.ReadAllBytes(Path.Combine(args[0], workload + ".slim"));
            if (Decode(frame, tape) != Visit(DecodeToTree(frame)))
            {
                throw new InvalidOperationException($"{workload}: the decoders disagree");
            }
            Measure(workload, "decode", () => Decode(frame, tape));
            Measure(workload, "decode to a tree", () => DecodeToTree(frame));
        }
    }
}
