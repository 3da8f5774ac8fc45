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
        var (random, text) = (new Random(1), new byte[32]);
        var anyBits = Enumerable.Range(0, 500_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64()));
        var ordinary = Enumerable
            .Range(0, 500_000)
            .Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 17)));
        var round = Enumerable
            .Range(-325, 345)
            .SelectMany(power =>
                Enumerable
                    .Range(0, 120)
                    .Select(digits => double.Parse($"{digits}e{power}", CultureInfo.InvariantCulture))
            );
        var binary = Enumerable
            .Range(1, 100_000)
            .Select(_ => Math.ScaleB(random.NextInt64(1L << random.Next(1, 54)), random.Next(-40, 4)));

        foreach (
            var value in anyBits
                .Concat(ordinary)
                .Concat(binary)
                .Concat(
                    round.SelectMany(value => (double[])[-value, Math.BitIncrement(value), Math.BitDecrement(value)])
                )
        )
        {
            Assert.True(new ShortestNumber(value).TryFormat(text, out var length, default, null));
            Assert.Equal(value.ToString(CultureInfo.InvariantCulture), Encoding.UTF8.GetString(text, 0, length));
        }
    }

    [Theory]
    [MemberData(nameof(Zoo.Names), MemberType = typeof(Zoo))]
    public void A_state_is_written_as_the_serializer_writes_it(string name)
    {
        var specimen = Zoo.All[name];
        var forecaster = new Forecaster(
            FitDocument.Of(new ParameterSet(specimen.Model)),
            new FilterRules { Basket = specimen.Basket }
        );
        var states = specimen
            .Draw(40, seed: 1)
            .Select(
                (row, t) =>
                    forecaster.Complete(
                        Forecaster.Begin(
                            "S&P <500>",
                            new StateId(7, t + 1),
                            new Finished(row, t < 5),
                            null,
                            specimen.Basket
                        )
                    )
            )
            .ToList();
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
        Assert.Equal(last is { Latent: not null, Members: null }, PlainStateJson.TryEncode(variants[0]) is not null);
    }
}
