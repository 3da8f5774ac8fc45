using System.Text.Json;
using Confluent.Kafka;

// Usage: consumer BROKERS TOPIC
var config = new ConsumerConfig
{
    BootstrapServers = args[0],
    GroupId = "risk-desk",
    AutoOffsetReset = AutoOffsetReset.Earliest,
};
using var consumer = new ConsumerBuilder<Ignore, string>(config).Build();
consumer.Subscribe(args[1]);

// Store this with your own results, so that it survives your restarts too.
var highest = new Dictionary<string, (long Epoch, long Sequence)>();

while (true)
{
    var state = JsonSerializer.Deserialize<State>(consumer.Consume().Message.Value, JsonSerializerOptions.Web)!;
    if (highest.TryGetValue(state.Symbol, out var seen) && (state.Epoch, state.Sequence).CompareTo(seen) <= 0)
    {
        continue; // This is a repeat.
    }

    highest[state.Symbol] = (state.Epoch, state.Sequence);
    Console.WriteLine(
        state.Next is { } next
            ? $"{state.Symbol} #{state.Sequence}: high {state.High:F3}, CTE {next.Cte:F4}"
            : $"{state.Symbol} #{state.Sequence}: warming"
    );
}

internal sealed record State(string Symbol, long Epoch, long Sequence, double? High, Forecast? Next);

internal sealed record Forecast(double ValueAtRisk, double Cte);
