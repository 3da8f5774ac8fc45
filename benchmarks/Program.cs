using RegimeMonitor.Benchmarks;

if (args is not ["capacity"])
{
    Console.Error.WriteLine("Usage: dotnet run --project benchmarks -c Release -- capacity");
    return 2;
}

Capacity.Run();
return 0;
