// Fixtures that only the .NET SDK compiles, with a package and with ASP.NET Core.
using System;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.Linq;
using System.Net.Http;
using System.Threading.Tasks;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Logging;

public record Parcel(string Town, int Weight);

public readonly record struct Code(int Number) : IParsable<Code>
{
    static Code IParsable<Code>.Parse(string text, IFormatProvider culture)
    {
        return new Code(int.Parse(text.TrimStart('#')));
    }

    static bool IParsable<Code>.TryParse(string text, IFormatProvider culture, out Code code)
    {
        throw new NotSupportedException();
    }
}

public interface IPolite
{
    string Greet() => "hello";
}

public class Current : IPolite
{
    public int Version() => Environment.Version.Major;
    public string Package() => Tariff.Name();
    public TimeOnly Time(TimeOnly time) => time;
    public int MonthOf(DateOnly day) => day.Month;
    public int NumberOf(Code code) => code.Number;
    public Int128 Twice(in Int128 number) => 2 * number;
    public int Sum(ImmutableArray<int> numbers) => numbers.Sum();
    public int Distinct(IReadOnlySet<string> words) => words.Count;
    public ReadOnlyMemory<int> Pair() => new[] { 1, 2 };
    public string Join(string gap, params int[] numbers) => string.Join(gap, numbers);
    public string JoinList(params List<int> numbers) => string.Join("+", numbers);

    public async ValueTask<int> Later()
    {
        await Task.Delay(1);
        return 7;
    }

    public async IAsyncEnumerable<int> Count()
    {
        await Task.Delay(1);
        yield return 2;
        yield return 1;
    }

    public async Task<string> Fetch()
    {
        var builder = WebApplication.CreateBuilder();
        builder.Logging.AddConsole();
        await using var site = builder.Build();
        site.Urls.Add("http://127.0.0.1:0");
        site.MapGet("/", () => "served");
        await site.StartAsync();
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        return await client.GetStringAsync(site.Urls.Single());
    }
}
