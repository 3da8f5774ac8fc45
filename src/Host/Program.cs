using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Commands;
using RegimeMonitor.Streaming;

var root = new RootCommand("Regime Monitor: market regimes and tail risk, live from Kafka or from a file.")
{
    new DemoCommand(),
    new DemoFeedCommand(),
    new RunCommand(),
    new BrokerCommand(),
    new ReplayCommand(),
    new WatchCommand(),
    new PushCommand(),
    new ResetCommand(),
    new ReturnsCommand(),
    new FitCommand(),
    new FilterCommand(),
    new SimulateCommand(),
    new CompareCommand(),
    new MomentsCommand(),
    new BacktestCommand(),
};
MonitorCommand.ShowExamplesInHelp(root);

var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
    return Fail(
        2,
        $"{string.Join(' ', parsed.Errors.Select(error => KafkaFlags.HideValue(error.Message, args)).Distinct())} See regime-monitor {command}--help."
    );
}

try
{
    // After Ctrl-C or SIGTERM a command has this long to finish its work.
    return await parsed.InvokeAsync(
        new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(25),
        }
    );
}
catch (InputException error)
{
    return Fail(2, error.Message);
}
catch (Exception error) when (error is FatalException or IOException || Failures.IsFromKafka(error))
{
    return Fail(1, error.Message);
}
catch (OperationCanceledException)
{
    return Fail(1, "Stopped before the work was done.");
}
catch (Exception error)
{
    return Fail(1, $"An unexpected failure, which is a fault in Regime Monitor: {error}");
}

static int Fail(int exitCode, string message)
{
    Console.Error.WriteLine($"error: {message}");
    return exitCode;
}

// Without this, ASP.NET Core would make it public.
internal sealed partial class Program;
