using System.Reactive.Concurrency;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>One partition of a stage. It is used by one thread at a time.</summary>
internal interface IPipeline
{
    /// <summary>What it keeps for each symbol, or null if it keeps nothing.</summary>
    ISymbolStore? Store => null;

    /// <summary>Builds the chain of operators from the inputs to the outputs.</summary>
    /// <param name="inputs">
    /// The outputs of each must follow at once, on the same thread. That is what lets the loop take a checkpoint
    /// between any two inputs.
    /// </param>
    /// <param name="clock">
    /// The only scheduler that a chain may use for timers, or to bring back results from another thread. It stands
    /// still during a replay.
    /// </param>
    IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock);

    /// <summary>The part of its state that belongs to no one symbol.</summary>
    byte[] SaveShared() => [];

    /// <summary>
    /// Is called when a record has thrown, and its outputs have been dropped. It must leave a state that can go on
    /// without the record. <see cref="Apply"/> is then called again, since an error ends a chain.
    /// </summary>
    void Undo(Received record) { }

    /// <summary>Is called for each output that is really sent, and not for one that a replay derives again.</summary>
    void Published(OutputRecord record) { }

    /// <summary>Is called when this process gives up the partition.</summary>
    void Release() { }
}
