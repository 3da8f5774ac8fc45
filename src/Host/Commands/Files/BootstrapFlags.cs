using System.CommandLine;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>The flags that ask for a parametric bootstrap.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="purpose">Completes the help's "The number of simulated samples for …".</param>
internal sealed class BootstrapFlags(Command command, string purpose)
{
    private const int MostSamples = 1_000_000;
    private const int DefaultSeed = 1;

    private readonly Option<int?> replications = command.Flag(
        "--bootstrap",
        $"The number of simulated samples for {purpose}.",
        ValueSyntax.Integer(2, MostSamples)
    );
    private readonly Option<int?> seed = command.Flag(
        "--seed",
        $"The same seed gives the same bootstrap. Default: {DefaultSeed}.",
        ValueSyntax.Integer(0)
    );

    /// <summary>Does the work under a progress bar. Gives null if no bootstrap was asked for.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="runs">How many times the work runs the bootstrap that it is given.</param>
    /// <param name="work">What the bootstrap is for.</param>
    public T? RunIfAsked<T>(ParseResult parsed, int runs, Func<Bootstrap, T> work)
        where T : class
    {
        if (parsed.GetValue(replications) is not { } samples)
        {
            return null;
        }

        var bootstrap = new Bootstrap(samples, parsed.GetValue(seed) ?? DefaultSeed);
        return ProgressBar.Run("Bootstrap", steps: runs * samples, WorkWithProgress);

        T WorkWithProgress(Action advance) => work(bootstrap with { Progress = advance });
    }
}
