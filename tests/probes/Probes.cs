// The classes of tests/java/probe/Probes.java, in C#.
using System;
using System.Collections.Generic;
using Slimwire;

namespace probe
{
    public enum Size { Small, Medium, ExtraLarge }

    public class Thing { }

    public class Stranger { }

    public class Source
    {
        public string Text() => "word";
        public bool Flag() => true;
        public int Number() => 7;
        public long Big() => 5000000000;
        public double Real() => 2.5;
        public DateTime Day() => new DateTime(2024, 2, 28);
        public List<string> Texts() => new List<string> { "a", "b" };
        public List<int> Numbers() => new List<int> { 1, 2 };
        public Dictionary<string, string> Hash() => new Dictionary<string, string> { ["key"] = "value" };
        public Thing Thing() => new Thing();
        public Stranger Stranger() => new Stranger();
        public string Nothing() => null;
        public void Act() { }
    }

    public class Probe<T>
    {
        private readonly T value;

        public Probe() { }
        public Probe(T value) => this.value = value;

        public T Held() => value;
        public T Take(T given) => given;
        public static T Pass(T given) => given;
        public object Query() => new[] { new[] { new object[] { "value", value } } };
    }

    public class Owner<T>
    {
        public readonly Probe<T> SystemUnderTest = new Probe<T>();
    }

    public class OfText : Probe<string>
    {
        public OfText() { }
        public OfText(string value) : base(value) { }
    }

    public class OwnerOfText : Owner<string> { }

    public class OfBool : Probe<bool>
    {
        public OfBool() { }
        public OfBool(bool value) : base(value) { }
    }

    public class OwnerOfBool : Owner<bool> { }

    public class OfByte : Probe<sbyte>
    {
        public OfByte() { }
        public OfByte(sbyte value) : base(value) { }
    }

    public class OwnerOfByte : Owner<sbyte> { }

    public class OfInt : Probe<int>
    {
        public OfInt() { }
        public OfInt(int value) : base(value) { }
    }

    public class OwnerOfInt : Owner<int> { }

    public class OfLong : Probe<long>
    {
        public OfLong() { }
        public OfLong(long value) : base(value) { }
    }

    public class OwnerOfLong : Owner<long> { }

    public class OfFloat : Probe<float>
    {
        public OfFloat() { }
        public OfFloat(float value) : base(value) { }
    }

    public class OwnerOfFloat : Owner<float> { }

    public class OfDouble : Probe<double>
    {
        public OfDouble() { }
        public OfDouble(double value) : base(value) { }
    }

    public class OwnerOfDouble : Owner<double> { }

    public class OfChar : Probe<char>
    {
        public OfChar() { }
        public OfChar(char value) : base(value) { }
    }

    public class OwnerOfChar : Owner<char> { }

    public class OfDate : Probe<DateTime>
    {
        public OfDate() { }
        public OfDate(DateTime value) : base(value) { }
    }

    public class OwnerOfDate : Owner<DateTime> { }

    public class OfSize : Probe<Size>
    {
        public OfSize() { }
        public OfSize(Size value) : base(value) { }
    }

    public class OwnerOfSize : Owner<Size> { }

    public class OfMaybeInt : Probe<int?>
    {
        public OfMaybeInt() { }
        public OfMaybeInt(int? value) : base(value) { }
    }

    public class OwnerOfMaybeInt : Owner<int?> { }

    public class OfMaybeBool : Probe<bool?>
    {
        public OfMaybeBool() { }
        public OfMaybeBool(bool? value) : base(value) { }
    }

    public class OwnerOfMaybeBool : Owner<bool?> { }

    public class OfTexts : Probe<List<string>>
    {
        public OfTexts() { }
        public OfTexts(List<string> value) : base(value) { }
    }

    public class OwnerOfTexts : Owner<List<string>> { }

    public class OfNumbers : Probe<List<int>>
    {
        public OfNumbers() { }
        public OfNumbers(List<int> value) : base(value) { }
    }

    public class OwnerOfNumbers : Owner<List<int>> { }

    public class OfGrid : Probe<List<List<string>>>
    {
        public OfGrid() { }
        public OfGrid(List<List<string>> value) : base(value) { }
    }

    public class OwnerOfGrid : Owner<List<List<string>>> { }

    public class OfHash : Probe<Dictionary<string, string>>
    {
        public OfHash() { }
        public OfHash(Dictionary<string, string> value) : base(value) { }
    }

    public class OwnerOfHash : Owner<Dictionary<string, string>> { }

    public class OfThing : Probe<Thing>
    {
        public OfThing() { }
        public OfThing(Thing value) : base(value) { }
    }

    public class OwnerOfThing : Owner<Thing> { }

    internal static class Program
    {
        private static int Main(string[] args) => SlimServer.Run(args);
    }
}
