namespace RegimeMonitor.Models.Numerics;

/// <summary>Hands out a filter's saved state in the order in which it was written.</summary>
internal ref struct SavedNumbers(ReadOnlySpan<double> saved)
{
    private ReadOnlySpan<double> rest = saved;

    public readonly int Remaining => rest.Length;

    public double Next() => Next(1)[0];

    public ReadOnlySpan<double> Next(int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    public void Fill(Span<double> target) => Next(target.Length).CopyTo(target);
}
