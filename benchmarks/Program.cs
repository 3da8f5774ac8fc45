using RegimeMonitor.Benchmarks;
using RegimeMonitor.Benchmarks.Speed;

if (args is [BareLoop.Command, var brokers])
{
    BareLoop.Run(brokers);
    return 0;
}

Action models = () => ModelSpeed.Run(Path.Combine(Repository.MarketFolder, "sp500-daily.csv"));
var benchmarks = new Dictionary<string, Action>
{
    ["speed"] = models + StreamSpeed.Throughput + StreamSpeed.Latency + Capacity.Run,
    ["models"] = models,
    ["throughput"] = StreamSpeed.Throughput,
    ["latency"] = StreamSpeed.Latency,
    ["capacity"] = Capacity.Run,
    ["reading"] = Reading.Run,
    ["monte-carlo"] = MonteCarlo.Run,
};
if (args is not [var name] || !benchmarks.TryGetValue(name, out var run))
{
    Console.Error.WriteLine(
        $"Usage: dotnet run --project benchmarks -c Release -- {string.Join('|', benchmarks.Keys)}"
    );
    return 2;
}

run();
return 0;
