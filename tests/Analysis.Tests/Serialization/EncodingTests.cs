using System.Globalization;
using System.Text;
using System.Text.Json;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Tests.Serialization;

/// <summary>The fast writers must give the bytes of the runtime's.</summary>
public class EncodingTests
{
    [Fact]
    public void A_number_is_written_as_the_runtime_writes_it()
    {
        var random = new Random(1);
        var text = new byte[32];
        var values = AnyBits(random).Concat(Ordinary(random)).Concat(FewBits(random)).Concat(NearRound());

        foreach (var value in values)
        {
            Assert.True(ShortestNumber.TryWrite(value, text, out var length));
            Assert.Equal(value.ToString(CultureInfo.InvariantCulture), Encoding.UTF8.GetString(text, 0, length));
        }
    }

    [Theory]
    [MemberData(nameof(Zoo.Names), MemberType = typeof(Zoo))]
    public void A_state_is_written_as_the_serializer_writes_it(string name)
    {
        var states = StatesOf(Zoo.All[name]);
        var last = states[^1];
        RegimeState[] variants =
        [
            last with
            {
                Bar = Bar.TryParse("5m"),
                FittedThrough = last.Time.AddMilliseconds(120),
                Time = last.Time.AddTicks(1),
            },
            last with
            {
                Status = RegimeState.Open,
                ClosesAt = last.Time.AddHours(1),
                Bar = Bar.Session,
                Range = 0.03,
                PriorHigh = 0.25,
            },
            last with
            {
                Gap = true,
            },
            last with
            {
                Symbol = "a\"b\\é",
            },
            last with
            {
                Smoothed = [0.5, 0.5],
            },
        ];

        Assert.All([.. states, .. variants], state =>
            Assert.Equal(
                JsonSerializer.Serialize(state, MessageJson.Wire.RegimeState),
                Encoding.UTF8.GetString(state.Encode())
            )
        );
        var isPlain = last is { Latent: not null, Members: null };
        Assert.All(variants[..2], variant => Assert.Equal(isPlain, PlainStateJson.TryEncode(variant) is not null));
    }

    private static IEnumerable<double> AnyBits(Random random) =>
        Enumerable.Range(0, 500_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));

    private static IEnumerable<double> Ordinary(Random random) =>
        Enumerable.Range(0, 500_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 17)));

    /// <summary>Numbers with a short binary form, which can lie exactly between two decimals.</summary>
    private static IEnumerable<double> FewBits(Random random)
    {
        for (var i = 0; i < 100_000; i++)
        {
            var significand = random.NextInt64(1L << random.Next(1, 54));
            yield return Math.ScaleB(significand, random.Next(-40, 4));
        }
    }

    /// <summary>Numbers of up to three digits at each power of ten, and their neighbours.</summary>
    private static IEnumerable<double> NearRound()
    {
        for (var power = -325; power < 20; power++)
        {
            for (var digits = 0; digits < 120; digits++)
            {
                var round = double.Parse($"{digits}e{power}", CultureInfo.InvariantCulture);
                yield return -round;
                yield return Math.BitIncrement(round);
                yield return Math.BitDecrement(round);
            }
        }
    }

    private static List<RegimeState> StatesOf(Specimen specimen)
    {
        var parameters = FitDocument.Of(new ParameterSet(specimen.Model));
        var forecaster = new Forecaster(parameters, new FilterRules { Basket = specimen.Basket });
        var states = new List<RegimeState>();
        foreach (var (t, row) in specimen.Draw(40, seed: 1).Index())
        {
            var finished = new Finished(row, History: t < 5);
            var begun = Forecaster.Begin("S&P <500>", new StateId(7, t + 1), finished, bar: null, specimen.Basket);
            states.Add(forecaster.Complete(begun));
        }

        return states;
    }
}
