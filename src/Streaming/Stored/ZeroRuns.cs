namespace RegimeMonitor.Streaming.Stored;

/// <summary>The runs of zero returns that a symbol has had in one epoch.</summary>
internal readonly record struct ZeroRuns
{
    /// <summary>The number of returns that were not zero.</summary>
    public long Moves { get; init; }

    /// <summary>The number of runs that have ended and were of an ordinary length.</summary>
    public long Count { get; init; }

    /// <summary>The number of returns in those runs.</summary>
    public long Zeros { get; init; }

    /// <summary>The length of the longest of those runs.</summary>
    public long Longest { get; init; }

    /// <summary>The length of the run that is under way.</summary>
    public long Current { get; init; }

    /// <summary>Whether the run that is under way has raised its alert.</summary>
    public bool IsRaised { get; init; }

    public static ZeroRuns Read(BinaryReader reader) =>
        new()
        {
            Moves = reader.Read7BitEncodedInt64(),
            Count = reader.Read7BitEncodedInt64(),
            Zeros = reader.Read7BitEncodedInt64(),
            Longest = reader.Read7BitEncodedInt64(),
            Current = reader.Read7BitEncodedInt64(),
            IsRaised = reader.ReadBoolean(),
        };

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Moves);
        writer.Write7BitEncodedInt64(Count);
        writer.Write7BitEncodedInt64(Zeros);
        writer.Write7BitEncodedInt64(Longest);
        writer.Write7BitEncodedInt64(Current);
        writer.Write(IsRaised);
    }
}
