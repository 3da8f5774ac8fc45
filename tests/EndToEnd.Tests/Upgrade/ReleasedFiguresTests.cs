namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>The release simulates a model of each family. Both builds must filter that to the same text.</summary>
public sealed class ReleasedFiguresTests
{
    [Theory]
    [InlineData("latent")]
    [InlineData("latent-skewed")]
    [InlineData("latent-unit-root")]
    [InlineData("latent-regression", "X")]
    [InlineData("BARS")]
    [InlineData("graded")]
    [InlineData("blend")]
    [InlineData("panel", "X")]
    [InlineData("n-state")]
    [InlineData("n-state-covariates", "X", "Y")]
    [InlineData("feedback")]
    [InlineData("msvar")]
    public void Filter_gives_the_figures_of_the_release(string model, params string[] factors)
    {
        // Some families simulate their forecast for a horizon, which is slow, so the sample is short.
        const int Count = 30;
        using var scratch = new Scratch();
        var parameters = Repository.StoredParameters(model);
        using var simulation = new Child(Release.Program, ["simulate", "--parameters", parameters, $"--count={Count}"]);
        string[] arguments =
        [
            "filter",
            scratch.Write("ticks.jsonl", simulation.Succeeds().Output),
            $"--parameters={parameters}",
            .. factors.Select(factor => $"--factor={factor}"),
            "--levels=0.025",
            "--horizons=2",
            "--upper-tail",
            "--smooth",
        ];

        using var release = new Child(Release.Program, arguments);
        using var today = new Cli(arguments);

        Assert.Equal(Count, release.Succeeds().Lines.Count);
        Assert.Equal(release.Lines, today.Succeeds().Lines);
    }
}
