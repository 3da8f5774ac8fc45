using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>What a stage that follows Filter keeps for one symbol during one epoch.</summary>
internal interface IEpochState : IStorable
{
    /// <summary>The last state that it has taken in.</summary>
    StateId Last { get; }

    /// <summary>The last state of an epoch that has ended, for as long as that state is still on its way.</summary>
    StateId? EndsAt { get; set; }
}
