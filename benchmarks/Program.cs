using RegimeMonitor.Benchmarks;
using RegimeMonitor.Benchmarks.Simulations;
using RegimeMonitor.Benchmarks.Speed;

// The stream's benchmarks start this same program again, as the peer that they compare the monitor with.
if (args is [BareLoop.Command, var brokers])
{
    BareLoop.Run(brokers);
    return 0;
}

var benchmarks = new Dictionary<string, Action[]>
{
    ["speed"] = [ModelSpeed.Run, RangeCost.Run, Throughput.Run, Latency.Run, PreviewCost.Run, Capacity.Run],
    ["models"] = [ModelSpeed.Run],
    ["ranges"] = [RangeCost.Run],
    ["throughput"] = [Throughput.Run],
    ["latency"] = [Latency.Run],
    ["previews"] = [PreviewCost.Run],
    ["capacity"] = [Capacity.Run],
    ["reading"] = [Reading.Run],
    ["entries"] = [Entries.Run],
    ["monte-carlo"] = [MonteCarlo.Run],
};
if (args is not [var name] || !benchmarks.TryGetValue(name, out var chosen))
{
    var names = string.Join('|', benchmarks.Keys);
    Console.Error.WriteLine($"Usage: dotnet run --project benchmarks -c Release -- {names}");
    return 2;
}

foreach (var run in chosen)
{
    run();
}

return 0;
