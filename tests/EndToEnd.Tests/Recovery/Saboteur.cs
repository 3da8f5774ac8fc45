using RegimeMonitor.Streaming.Embedded;

namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>Runs each stage as processes of its own, and harms them. Each sleep is the length of a fault.</summary>
internal sealed class Saboteur
{
    private const int MostInstancesOfAStage = 3;

    private readonly Deployment deployment;
    private readonly string[] stages;
    private readonly string[] arguments;
    private readonly Random random;
    private readonly Dictionary<string, List<Cli>> instances;

    public Saboteur(Deployment deployment, string stages, string[] arguments, int seed)
    {
        this.deployment = deployment;
        this.stages = stages.Split(',');
        this.arguments = arguments;
        random = new Random(seed);
        instances = this.stages.ToDictionary(stage => stage, _ => new List<Cli>());
        foreach (var stage in this.stages)
        {
            Start(stage);
        }
    }

    public List<Fault> Done { get; } = [];

    /// <summary>A stage is here once for each fault that may have let two of its processes own a partition.</summary>
    public List<string> Contested { get; } = [];

    private List<Cli> AllInstances => [.. instances.Values.SelectMany(ofStage => ofStage)];

    /// <summary>
    /// Strikes in rounds, each of which has every kind of fault once. The first round strikes Filter, and from then
    /// on the seed chooses the stage.
    /// </summary>
    /// <param name="count">The number of faults.</param>
    /// <param name="beforeEach">Begins work that the fault is to land in.</param>
    public void Strike(int count, Action beforeEach)
    {
        Fault[] kinds = [.. Enum.GetValues<Fault>().Where(IsPossible)];
        for (var strike = 0; strike < count; strike++)
        {
            var (round, turn) = Math.DivRem(strike, kinds.Length);
            if (turn == 0)
            {
                random.Shuffle(kinds);
            }

            // Every third fault, on average, lands while the last is still being recovered from.
            var waitsForRecovery = strike == 0 || random.Next(3) > 0;
            if (waitsForRecovery)
            {
                deployment.Settle(string.Join(',', stages));
            }

            beforeEach();
            Thread.Sleep(random.Next(500));
            var stage = round == 0 ? "filter" : stages[random.Next(stages.Length)];
            Strike(kinds[turn], stage);
        }
    }

    /// <summary>No process may end of its own accord.</summary>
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
                AddInstance(stage, victim);
                break;
            case Fault.RemoveInstance:
                RemoveInstance(stage, victim);
                break;
            case Fault.BrokerOutage:
                TakeBrokerDownForAWhile();
                break;
            case Fault.KillWithOutputStuck:
                KillWithOutputStuck(stage, victim);
                break;
        }

        Done.Add(fault);
        Assert.All(AllInstances, instance => Assert.False(instance.HasExited, instance.Errors));
    }

    private bool IsPossible(Fault fault)
    {
        var needsEmbeddedBroker = fault is Fault.BrokerOutage or Fault.KillWithOutputStuck;
        return !needsEmbeddedBroker || deployment.FaultsIfAny is not null;
    }

    private Cli Start(string stage)
    {
        var instance = deployment.Run(stage, arguments);
        instances[stage].Add(instance);
        return instance;
    }

    private void Replace(string stage, Cli victim)
    {
        victim.Kill();
        instances[stage].Remove(victim);
        Start(stage);
    }

    private void AddInstance(string stage, Cli victim)
    {
        Start(stage).Ready();
        if (instances[stage].Count > MostInstancesOfAStage)
        {
            StopInOrder(stage, victim);
        }
    }

    private void RemoveInstance(string stage, Cli victim)
    {
        if (instances[stage].Count == 1)
        {
            Start(stage);
        }

        StopInOrder(stage, victim);
    }

    private void TakeBrokerDownForAWhile()
    {
        // A process that finds no broker at its start gives up, as it should. So every one must have started.
        AllInstances.ForEach(instance => instance.Line("HTTP: "));
        Contested.AddRange(stages.Where(stage => instances[stage].Count > 1));
        deployment.Faults.TakeDown();
        Thread.Sleep(random.Next(500, 6000));
        deployment.Faults.BringUp();
    }

    private void StopInOrder(string stage, Cli victim)
    {
        victim.Ready().Terminate();
        victim.Succeeds();
        instances[stage].Remove(victim);
    }

    /// <summary>
    /// The frozen owner wakes with stale state, and whoever comes next must still find the successor's checkpoint.
    /// </summary>
    private void FreezeThenKillSuccessor(string stage, Cli victim)
    {
        Contested.Add(stage);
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
        AllInstances.ForEach(instance => instance.Ready());
        deployment.Faults.SetStuck(output, isStuck: true);
        Thread.Sleep(new Topology(stage, output).CheckpointInterval + TimeSpan.FromSeconds(1));
        victim.Kill();
        deployment.Faults.SetStuck(output, isStuck: false);
        Replace(stage, victim);
    }
}
