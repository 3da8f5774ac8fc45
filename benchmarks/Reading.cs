using System.Diagnostics;
using System.Globalization;

namespace RegimeMonitor.Benchmarks;

/// <summary>The time and memory of <c>returns</c> on five million rows, beside those on a tenth as many.</summary>
internal static class Reading
{
    private const int Rows = 5_000_000;

    public static void Run()
    {
        using var scratch = new Scratch();
        Compare("ISO times", scratch["bars.csv"], timeFormat: "yyyy-MM-dd HH:mm:ss");
        Compare("month-first times", scratch["bars.csv"], timeFormat: "M/d/yyyy H:mm");
    }

    private static void Compare(string title, string file, string timeFormat)
    {
        var small = Measure(file, timeFormat, Rows / 10);
        var large = Measure(file, timeFormat, Rows);
        Console.WriteLine(
            $"{title}: {Rows:N0} rows in {large.Time.TotalSeconds:F1} s "
                + $"({large.Time / small.Time:F1}x a tenth of them), peak {Report.Mebibytes(large.Memory)} MiB"
        );
    }

    private static (TimeSpan Time, long Memory) Measure(string file, string timeFormat, int rows)
    {
        File.WriteAllLines(file, MinuteBars(timeFormat, rows));

        // A shell throws the output away, so that collecting it is no part of the time.
        var clock = Stopwatch.StartNew();
        using var command = new Child("sh", ["-c", "exec \"$0\" returns \"$1\" >/dev/null", Cli.TodaysProgram, file]);
        var memory = 0L;
        while (!command.HasExited)
        {
            memory = Math.Max(memory, command.PeakMemory);
            Thread.Sleep(20);
        }

        Assert.Contains($"{rows - 1} returns", command.Succeeds().Errors, StringComparison.Ordinal);
        return (clock.Elapsed, memory);
    }

    /// <summary>The lines of a CSV file in which the price walks at random.</summary>
    private static IEnumerable<string> MinuteBars(string timeFormat, int rows)
    {
        yield return "time,open,high,low,close,volume";

        var culture = CultureInfo.InvariantCulture;
        var random = new Random(1);
        var open = 100.0;
        for (var minute = 0; minute < rows; minute++)
        {
            var time = new DateTime(2010, 1, 1).AddMinutes(minute).ToString(timeFormat, culture);
            var high = open * 1.001;
            var low = open * 0.999;
            var close = open * (1 + (random.NextDouble() - 0.5) / 1000);
            var volume = random.Next(10_000);
            yield return string.Create(culture, $"{time},{open:F4},{high:F4},{low:F4},{close:F4},{volume}");
            open = close;
        }
    }
}
