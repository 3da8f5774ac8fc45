using System.CommandLine;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Host.Commands;

internal sealed class BootstrapFlags(Command command, string purpose)
{
    private readonly Option<int?> replications = command.Flag(
        "--bootstrap",
        $"The number of simulated samples for {purpose}.",
        ValueSyntax.Integer(2, 1_000_000)
    );
    private readonly Option<int?> seed = command.Flag(
        "--seed",
        "The same seed gives the same bootstrap. Default: 1.",
        ValueSyntax.Integer(0)
    );

    /// <summary>Runs so many bootstraps under one progress bar, if any were asked for.</summary>
    public T? Run<T>(ParseResult parsed, int count, Func<Bootstrap, T> run)
        where T : class =>
        parsed.GetValue(replications) is { } samples
            ? ProgressBar.Run("Bootstrap", count * samples, advance =>
                run(new Bootstrap(samples, parsed.GetValue(seed) ?? 1) { Progress = advance })
            )
            : null;
}
