namespace RegimeMonitor.Models.Numerics;

/// <summary>Hands out a filter's saved state in the order in which it was written.</summary>
internal ref struct SavedNumbers(ReadOnlySpan<double> saved)
{
    private ReadOnlySpan<double> rest = saved;

    /// <summary>How many numbers have not been taken yet.</summary>
    public readonly int Remaining => rest.Length;

    public double Next() => Next(count: 1)[0];

    /// <exception cref="ArgumentOutOfRangeException">Fewer than that many numbers remain.</exception>
    public ReadOnlySpan<double> Next(int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    /// <summary>Copies as many of the next numbers as <paramref name="target"/> holds.</summary>
    public void Fill(Span<double> target) => Next(target.Length).CopyTo(target);
}
