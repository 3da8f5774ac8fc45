using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>Where a symbol's triggers stood before a suspect state, in case the next state heals it.</summary>
internal sealed record BeforeSuspect(bool IsVolatile, bool IsPastLimit, bool IsDrifting)
{
    /// <summary>The ids of the alerts that the suspect state raised.</summary>
    public IReadOnlyList<string> Raised { get; init; } = [];

    public static BeforeSuspect Read(BinaryReader reader)
    {
        var isVolatile = reader.ReadBoolean();
        var isPastLimit = reader.ReadBoolean();
        var isDrifting = reader.ReadBoolean();
        var raised = new string[reader.ReadCount()];
        for (var i = 0; i < raised.Length; i++)
        {
            raised[i] = reader.ReadString();
        }

        return new BeforeSuspect(isVolatile, isPastLimit, isDrifting) { Raised = raised };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsVolatile);
        writer.Write(IsPastLimit);
        writer.Write(IsDrifting);
        writer.Write7BitEncodedInt(Raised.Count);
        foreach (var id in Raised)
        {
            writer.Write(id);
        }
    }
}
