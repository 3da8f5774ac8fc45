namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>A broker on which the release is installed, with the market that feeds it and taps on its output.</summary>
internal sealed class Installation : IDisposable
{
    private readonly Deployment deployment;
    private readonly string config;
    private readonly Tap states;
    private readonly Tap alerts;
    private readonly Tap parameters;
    private readonly Tap rejected;

    public Installation()
    {
        var release = Release.Program;
        deployment = new Deployment(partitions: 2, withSpare: true) { Program = release };
        config = deployment.Own(new Scratch()).Write("config.json", UpgradeMarket.Config);
        states = deployment.Listen(Topic.States);
        alerts = deployment.Listen(Topic.Alerts);
        parameters = deployment.Listen(Topic.Parameters);
        rejected = deployment.Listen(Topic.Rejected);
        Feed = new UpgradeMarket(deployment);

        // The release had no such topic, and with its config today's build must not need one.
        deployment.FaultsIfAny?.Remove(Topic.Previews);
    }

    public Deployment Deployment => deployment;

    public UpgradeMarket Feed { get; }

    public List<Rejected> Rejections => rejected.Drained().Texts.ConvertAll(Rejected.Parse);

    public Cli Start(string stages) =>
        deployment.Run(stages, "--config", config, "--parameters", Market.Parameters).Ready();

    /// <summary>Waits until the stages have handled every tick, and gives all that they have published.</summary>
    public Published Settled(string stages)
    {
        deployment.Settle(stages);
        return new Published(states.Drained(), alerts.Drained(), parameters.Drained());
    }

    public void WaitUntil(Func<Published, bool> condition) =>
        Eventually.True(() => condition(new Published(states, alerts, parameters)), () => deployment.Logs);

    public void Dispose() => deployment.Dispose();
}
