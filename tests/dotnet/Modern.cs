// Fixtures in the styles of today's C#. What mcs cannot compile is a look-alike, or is made at run
// time. It is a server with Java's habits, and an assembly for the runner.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Configuration;
using System.IO;
using System.Reflection;
using System.Reflection.Emit;
using System.Threading;
using System.Threading.Tasks;

public struct DateOnly
{
    private readonly DateTime day;
    public DateOnly(int year, int month, int day) => this.day = new DateTime(year, month, day);
    public int Year => day.Year;
    public int Month => day.Month;
    public int Day => day.Day;
}

public struct TimeOnly : IFormattable
{
    private TimeSpan time;
    public int Hour => time.Hours;
    public int Minute => time.Minutes;
    public int Second => time.Seconds;
    public static TimeOnly Parse(string text) => new TimeOnly { time = TimeSpan.Parse(text) };
    public string ToString(string format, IFormatProvider culture) => ToString();
    public override string ToString() => $"{Hour:00}:{Minute:00}";
}

public struct ValueTask<T>
{
    public Task<T> Task;
    public Task<T> AsTask() => Task;
}

public interface IAsyncEnumerator<T>
{
    T Current { get; }
    ValueTask<bool> MoveNextAsync();
}

public interface IAsyncEnumerable<T>
{
    IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken token);
}

public class Countdown : IAsyncEnumerable<int>, IAsyncEnumerator<int>
{
    public int Current { get; private set; } = 3;
    public IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken token) => this;
    public ValueTask<bool> MoveNextAsync() => new ValueTask<bool> { Task = Step() };

    private async Task<bool> Step()
    {
        await Task.Delay(1);
        return --Current > 0;
    }
}

public class Sku
{
    private string code;
    internal static Sku Parse(string text, IFormatProvider culture) => new Sku { code = text };
    public override string ToString() => "sku " + code;
}

public class Tags : IEnumerable<string>
{
    private readonly List<string> all = new List<string>();
    public void Add(string tag) => all.Add(tag);
    public IEnumerator<string> GetEnumerator() => all.GetEnumerator();
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

public class Echo<T>
{
    public T Same(T value) => value;
}

public class Base
{
    public string Size { get; set; }
    public string Who() => "base";
}

/// <summary>As a UI thread's, while nothing takes its messages.</summary>
public class Asleep : SynchronizationContext
{
    public override void Post(SendOrPostCallback work, object state) {}
}

public class Modern : Base
{
    private static TextWriter keptWriter = TextWriter.Null;
    private static Stream keptStream = Stream.Null;

    public int Target_Weight { get; set; } = 8;
    public int height { get; set; }
    public new string Who() => "derived";
    public DateOnly Day(DateOnly day) => day;
    public int MonthOf(DateTime day) => day.Month;
    public double Half(double number) => number / 2;
    public TimeOnly Time(TimeOnly time) => time;
    public IAsyncEnumerable<int> Count() => new Countdown();
    public Sku Stock(Sku sku) => sku;
    public Tags Tagged(Tags tags) => tags;
    public int Twice(in int number) => 2 * number;
    public string Join(string gap, params int[] numbers) => string.Join(gap, numbers);
    public string Flag(bool flag) => "bool";
    public string Flag(int number) => "int";
    public string Setting() => ConfigurationManager.AppSettings["depot"];
    public string
    ConfigFile() => Path.GetFileName((string)AppDomain.CurrentDomain.GetData("APP_CONFIG_FILE"));
    public string Apartment() => Thread.CurrentThread.GetApartmentState().ToString();
    public void OpenWindow() => SynchronizationContext.SetSynchronizationContext(new Asleep());
    public void Wait(int milliseconds) => Thread.Sleep(milliseconds);

    public async Task<bool> StaysOnItsThread()
    {
        var thread = Thread.CurrentThread;
        await Task.Delay(1);
        return thread == Thread.CurrentThread;
    }

    public void Log()
    {
        keptWriter.WriteLine("by a logger");
        keptStream.Write(new[] { (byte)'!', (byte)'\n' }, 0, 2);
    }

    /// <summary>An <c>Echo</c> of a type that only the runtime has.</summary>
    public object EchoOf(string name)
    {
        return Activator.CreateInstance(typeof(Echo<>).MakeGenericType(Type.GetType(name, true)));
    }

    /// <summary>An object whose only method is its interface's.</summary>
    public object WithDefault()
    {
        var module = AssemblyBuilder
                         .DefineDynamicAssembly(new AssemblyName("Made"), AssemblyBuilderAccess.Run)
                         .DefineDynamicModule("Made");
        var face = module.DefineType("IPolite", TypeAttributes.Public | TypeAttributes.Interface |
                                                    TypeAttributes.Abstract);
        var attributes =
            MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.NewSlot;
        var body = face.DefineMethod("Greet", attributes, typeof(string), Type.EmptyTypes)
                       .GetILGenerator();
        body.Emit(OpCodes.Ldstr, "hello");
        body.Emit(OpCodes.Ret);
        var type = module.DefineType("Host", TypeAttributes.Public, typeof(object),
                                     new[] { face.CreateType() });
        return Activator.CreateInstance(type.CreateType());
    }

    private static int Main(string[] args)
    {
        keptWriter = Console.Out;
        keptStream = Console.OpenStandardOutput();
        return Slimwire.SlimServer.Run(args);
    }

    // Last, since the formatter loses its way after `new` and a brace.
    // clang-format off
    public new int Size { get; set; }
}
