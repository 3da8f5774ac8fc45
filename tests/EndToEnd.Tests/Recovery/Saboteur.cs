using RegimeMonitor.Streaming.Embedded;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

internal enum Fault
{
    Kill,
    Freeze,
    AddInstance,
    RemoveInstance,
    BrokerOutage,
    KillWithOutputStuck,
}

/// <summary>Runs each stage as processes of its own, and does harm to them. Its sleeps are the length of a fault.</summary>
internal sealed class Saboteur
{
    private readonly Deployment deployment;
    private readonly string[] stages;
    private readonly string[] arguments;
    private readonly Random random;
    private readonly Dictionary<string, List<Cli>> instances;

    public Saboteur(Deployment deployment, string stages, string[] arguments, int seed)
    {
        (this.deployment, this.stages, this.arguments, random) = (
            deployment,
            stages.Split(','),
            arguments,
            new Random(seed)
        );
        instances = this.stages.ToDictionary(stage => stage, _ => new List<Cli>());
        Array.ForEach(this.stages, stage => Start(stage));
    }

    public List<Fault> Done { get; } = [];

    /// <summary>Every kind strikes Filter first. From then on the seed chooses the stage.</summary>
    public void Strike(int count)
    {
        Fault[] kinds =
        [
            .. Enum.GetValues<Fault>().Where(fault => deployment.FaultsIfAny is not null || fault < Fault.BrokerOutage),
        ];
        for (var i = 0; i < count; i++)
        {
            if (i % kinds.Length == 0)
            {
                random.Shuffle(kinds);
            }

            // Every third fault, on average, lands while the last is still being recovered from.
            if (i == 0 || random.Next(3) > 0)
            {
                deployment.Settle(string.Join(',', stages));
            }

            Thread.Sleep(random.Next(500));
            Strike(kinds[i % kinds.Length], i < kinds.Length ? "filter" : stages[random.Next(stages.Length)]);
        }
    }

    public void Strike(Fault fault, string stage)
    {
        var running = instances[stage];
        var victim = running[random.Next(running.Count)];
        switch (fault)
        {
            case Fault.Kill:
                Replace(stage, victim);
                break;
            case Fault.Freeze:
                FreezeThenKillSuccessor(stage, victim);
                break;
            case Fault.AddInstance:
                Start(stage).Ready();
                if (running.Count > 3)
                {
                    Remove(stage, victim);
                }

                break;
            case Fault.RemoveInstance:
                _ = running.Count > 1 ? null : Start(stage);
                Remove(stage, victim);
                break;
            case Fault.BrokerOutage:
                // A process that finds no broker at its start gives up, as it should.
                instances.Values.SelectMany(all => all).ToList().ForEach(instance => instance.Line("HTTP: "));
                deployment.Faults.TakeDown();
                Thread.Sleep(random.Next(500, 6000));
                deployment.Faults.BringUp();
                break;
            case Fault.KillWithOutputStuck:
                KillWithOutputStuck(stage, victim);
                break;
        }

        Done.Add(fault);
        Assert.All(instances.Values.SelectMany(all => all), instance =>
            Assert.False(instance.HasExited, instance.Errors)
        );
    }

    private Cli Start(string stage)
    {
        instances[stage].Add(deployment.Run(stage, arguments));
        return instances[stage][^1];
    }

    private void Replace(string stage, Cli victim)
    {
        victim.Kill();
        instances[stage].Remove(victim);
        Start(stage);
    }

    private void Remove(string stage, Cli victim)
    {
        victim.Ready().Terminate();
        victim.Succeeds();
        instances[stage].Remove(victim);
    }

    /// <summary>The frozen owner wakes with stale state, and whoever comes next must still find the successor's checkpoint.</summary>
    private void FreezeThenKillSuccessor(string stage, Cli victim)
    {
        victim.Ready().Freeze();
        var successor = instances[stage].Find(other => other != victim) ?? Start(stage);
        Thread.Sleep(EmbeddedBroker.GroupTimeout);
        deployment.Settle(stage);
        victim.Thaw();
        Thread.Sleep(random.Next(1000));
        successor.Kill();
        instances[stage].Remove(successor);
    }

    /// <summary>A checkpoint falls due while the output that it would cover is not acknowledged.</summary>
    private void KillWithOutputStuck(string stage, Cli victim)
    {
        var output = stage switch
        {
            "filter" => Topic.States,
            "alerts" => Topic.Alerts,
            _ => Topic.Journal,
        };
        instances.Values.SelectMany(all => all).ToList().ForEach(instance => instance.Ready());
        deployment.Faults.SetStuck(output, true);
        Thread.Sleep(new Topology(stage, output).CheckpointInterval + TimeSpan.FromSeconds(1));
        victim.Kill();
        deployment.Faults.SetStuck(output, false);
        Replace(stage, victim);
    }
}
