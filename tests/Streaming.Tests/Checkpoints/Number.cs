using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Checkpoints;

/// <summary>A symbol's state, which is one number and can be made as large as a test needs.</summary>
internal sealed record Number(int Value) : IStorable
{
    /// <summary>How many bytes are stored before the number.</summary>
    public int Padding { get; init; }

    public static SymbolStore<Number> Open(Snapshot snapshot) => new(snapshot, (_, reader) => Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<byte>(new byte[Padding]);
        writer.Write(Value);
    }

    private static Number Read(BinaryReader reader)
    {
        var padding = reader.ReadArray<byte>();
        return new Number(reader.ReadInt32()) { Padding = padding.Length };
    }
}
