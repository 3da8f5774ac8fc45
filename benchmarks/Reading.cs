using System.Diagnostics;
using System.Globalization;

namespace RegimeMonitor.Benchmarks;

/// <summary>The time and memory of <c>returns</c> on five million rows, beside those on a tenth as many.</summary>
internal static class Reading
{
    public static void Run()
    {
        using var scratch = new Scratch();
        foreach (
            var (name, format) in new[] { ("ISO times", "yyyy-MM-dd HH:mm:ss"), ("month-first times", "M/d/yyyy H:mm") }
        )
        {
            var (small, large) = (Measure(scratch, format, 500_000), Measure(scratch, format, 5_000_000));
            Console.WriteLine(
                $"{name}: 5,000,000 rows in {large.Time.TotalSeconds:F1} s ({large.Time / small.Time:F1}x a tenth of them), peak {large.Memory >> 20} MiB"
            );
        }
    }

    private static (TimeSpan Time, long Memory) Measure(Scratch scratch, string format, int rows)
    {
        var (random, price) = (new Random(1), 100.0);
        File.WriteAllLines(
            scratch["bars.csv"],
            Enumerable
                .Range(0, rows)
                .Select(minute =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{new DateTime(2010, 1, 1).AddMinutes(minute).ToString(format, CultureInfo.InvariantCulture)},{price:F4},{price * 1.001:F4},{price * 0.999:F4},{price *= 1 + (random.NextDouble() - 0.5) / 1000:F4},{random.Next(10_000)}"
                    )
                )
                .Prepend("time,open,high,low,close,volume")
        );

        var (clock, memory) = (Stopwatch.StartNew(), 0L);
        using var command = new Child(
            "sh",
            ["-c", "exec \"$0\" returns \"$1\" >/dev/null", Cli.Program, scratch["bars.csv"]]
        );
        for (; !command.HasExited; Thread.Sleep(20))
        {
            memory = Math.Max(memory, command.PeakMemory);
        }

        Assert.Contains($"{rows - 1} returns", command.Succeeds().Errors, StringComparison.Ordinal);
        return (clock.Elapsed, memory);
    }
}
