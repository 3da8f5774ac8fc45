using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>An alert about an open bar, and how far it has got.</summary>
internal sealed record EarlyAlert(Alert Alert, EarlyStatus Status)
{
    public static EarlyAlert Read(BinaryReader reader)
    {
        var alert = Alert.TryDecode(reader.ReadArray<byte>()) ?? throw new InvalidDataException("An alert is damaged.");
        return new EarlyAlert(alert, (EarlyStatus)reader.ReadByte());
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<byte>(Alert.Encode());
        writer.Write((byte)Status);
    }
}

/// <summary>Checkpoints store these numbers.</summary>
internal enum EarlyStatus
{
    /// <summary>It is an entry whose preview has overtaken the state that says whether the symbol is calm.</summary>
    Waiting = 0,

    /// <summary>That state has come, and the symbol was calm.</summary>
    Due = 1,

    Raised = 2,
}
