namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>
/// Numbers the owners of a checkpoint partition, so that a later one always has a higher generation. A generation is
/// the offset of the owner's claim within an era. Copying the topic numbers its offsets afresh, and so ends the era.
/// </summary>
internal static class Generations
{
    // No partition reaches this offset.
    private const long EraLength = 1_000_000_000_000_000;

    /// <summary>An owner writes only after its claim, so a record that stands before it has been moved.</summary>
    /// <param name="records">The generation and the offset of each record in the partition.</param>
    public static bool ShowCopying(IReadOnlyCollection<(long Generation, long Offset)> records)
    {
        var eraStart = StartOfLatestEra(records);
        return records.Any(record => record.Generation - eraStart >= record.Offset);
    }

    /// <summary>The generation of an owner whose claim follows these records.</summary>
    public static long OfClaim(long claimOffset, IReadOnlyCollection<(long Generation, long Offset)> records)
    {
        var inLatestEra = StartOfLatestEra(records) + claimOffset;
        return ShowCopying(records) ? inLatestEra + EraLength : inLatestEra;
    }

    private static long StartOfLatestEra(IEnumerable<(long Generation, long Offset)> records)
    {
        var highest = records.Select(record => record.Generation).DefaultIfEmpty().Max();
        return highest - highest % EraLength;
    }
}
