using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>Where a symbol's triggers stood before a suspect state, in case the next state heals it.</summary>
internal sealed record BeforeSuspect(bool IsVolatile, bool IsPastLimit, bool IsDrifting)
{
    /// <summary>The ids of the alerts that the suspect state raised.</summary>
    public IReadOnlyList<string> Raised { get; init; } = [];

    public static BeforeSuspect Read(BinaryReader reader) =>
        new(reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadBoolean())
        {
            Raised = reader.ReadList(reader.ReadString),
        };

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsVolatile);
        writer.Write(IsPastLimit);
        writer.Write(IsDrifting);
        writer.WriteList(Raised, writer.Write);
    }
}
