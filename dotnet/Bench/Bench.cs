// Decoding through the binding, from a stream to a tree of strings. `cargo xtask bench` runs it.
using System;
using System.Diagnostics;
using System.Globalization;
using System.IO;
using System.Linq;
using Slimwire;

internal static class Bench
{
    private static double RunsPerSecond(Action work)
    {
        var runs = 0;
        var clock = Stopwatch.StartNew();
        for (; clock.ElapsedMilliseconds < 60; runs++)
        {
            work();
        }
        return runs / clock.Elapsed.TotalSeconds;
    }

    private static void Main(string[] args)
    {
        foreach (var workload in args.Skip(1))
        {
            var frame = File.ReadAllBytes(Path.Combine(args[0], workload + ".slim"));
            Action decode = () =>
            {
                using (var reader = new SlimReader(new MemoryStream(frame)))
                {
                    GC.KeepAlive(reader.Read().List);
                }
            };
            var rates = Enumerable.Range(0, 20)
                            .Select(
                                _ => RunsPerSecond(decode))
                            .ToList()
                            .Skip(5)
                            .OrderBy(rate => rate)
                            .ToList();
            Console.WriteLine(
                $"{workload}\tdecode to a tree\tslimwire (C#)\t{rates[rates.Count / 2].ToString(CultureInfo.InvariantCulture)}");
        }
    }
}
