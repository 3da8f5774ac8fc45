using System.Buffers.Binary;
using System.Security.Cryptography;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Recognises a record without its offset, which a copy of its topic does not keep.</summary>
/// <param name="Timestamp">The record's timestamp.</param>
/// <param name="Digest">A hash of the record's value.</param>
internal sealed record Bookmark(long Timestamp, long Digest)
{
    public static Bookmark Of(Received record) => new(record.Timestamp, DigestOf(record));

    /// <summary>It goes by the value alone, since some tools stamp the records that they copy anew.</summary>
    public bool Marks(Received record) => DigestOf(record) == Digest;

    private static long DigestOf(Received record) =>
        BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(record.Value ?? []));
}
