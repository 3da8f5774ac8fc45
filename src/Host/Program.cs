using System.CommandLine;
using System.CommandLine.Invocation;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Commands;
using RegimeMonitor.Host.Commands.Files;
using RegimeMonitor.Host.Commands.Live;
using RegimeMonitor.Streaming;

namespace RegimeMonitor.Host;

/// <summary>Parses the command line, runs the command, and turns a failure into a message and an exit code.</summary>
internal static class Program
{
    private const int Failure = 1;
    private const int WrongInput = 2;

    /// <summary>After Ctrl-C or SIGTERM, a command has this long to finish its work.</summary>
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(25);

    private static async Task<int> Main(string[] args)
    {
        var parsed = Parse(args is [] ? ["--help"] : args);
        if (parsed.Action is ParseErrorAction)
        {
            return Fail(WrongInput, UsageError.Describe(parsed, args));
        }

        try
        {
            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeToStop,
            };
            return await parsed.InvokeAsync(invocation);
        }
        catch (InputException error)
        {
            return Fail(WrongInput, error.Message);
        }
        catch (Exception error) when (error is FatalException or IOException || Failures.IsFromKafka(error))
        {
            return Fail(Failure, error.Message);
        }
        catch (OperationCanceledException)
        {
            return Fail(Failure, "Stopped before the work was done.");
        }
        catch (Exception error)
        {
            return Fail(Failure, $"An unexpected failure, which is a fault in Regime Monitor: {error}");
        }
    }

    private static ParseResult Parse(string[] arguments)
    {
        var root = new RootCommand("Regime Monitor: market regimes and tail risk, live from Kafka or from a file.")
        {
            new DemoCommand(),
            new DemoFeedCommand(),
            new RunCommand(),
            new BrokerCommand(),
            new BackfillCommand(),
            new ReplayCommand(),
            new WatchCommand(),
            new PushCommand(),
            new SplitCommand(),
            new ResetCommand(),
            new MigrateCommand(),
            new ReturnsCommand(),
            new FitCommand(),
            new FilterCommand(),
            new SimulateCommand(),
            new CompareCommand(),
            new MomentsCommand(),
            new BacktestCommand(),
        };
        MonitorCommand.ShowExamplesInHelp(root);

        // A symbol may begin with @, which the parser would otherwise take for a file of further arguments.
        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    private static int Fail(int exitCode, string message)
    {
        Console.Error.WriteLine($"error: {message}");
        return exitCode;
    }
}
