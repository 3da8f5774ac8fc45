using RegimeMonitor.Benchmarks;

var benchmarks = new Dictionary<string, Action> { ["capacity"] = Capacity.Run, ["reading"] = Reading.Run };
if (args is not [var name] || !benchmarks.TryGetValue(name, out var run))
{
    Console.Error.WriteLine($"Usage: dotnet run --project benchmarks -c Release -- {string.Join('|', benchmarks.Keys)}");
    return 2;
}

run();
return 0;
