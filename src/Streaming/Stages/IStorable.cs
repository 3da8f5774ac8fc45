namespace RegimeMonitor.Streaming.Stages;

/// <summary>One symbol's state, which can be written into a checkpoint.</summary>
internal interface IStorable
{
    void Write(BinaryWriter writer);
}
