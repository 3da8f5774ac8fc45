namespace RegimeMonitor.Analysis.Serialization;

/// <summary>The value of a record that the monitor publishes.</summary>
internal interface IMessage
{
    /// <summary>The record's value, or none for a tombstone.</summary>
    byte[]? Encode();
}
