namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>What a <see cref="Saboteur"/> can do to a stage.</summary>
internal enum Fault
{
    Kill,
    Freeze,
    AddInstance,
    RemoveInstance,
    BrokerOutage,
    KillWithOutputStuck,
}
