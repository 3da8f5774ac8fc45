namespace RegimeMonitor.Models.LatentFactor;

/// <summary>
/// Numbers the states of a filter that has to remember earlier regimes. Bit k of a state is the regime k returns ago.
/// With no memory, the state is just the regime.
/// </summary>
internal static class RegimeHistory
{
    /// <summary>Counts the states of a filter that remembers this many regimes before the present one.</summary>
    public static int Count(int memory) => 2 << memory;

    public static int Present(int state) => state & 1;

    /// <summary>Gives the regime <paramref name="lag"/> returns ago, or 0 if that is beyond the memory.</summary>
    public static int Earlier(int state, int lag) => (state >> lag) & 1;

    /// <summary>Gives the state that follows when the next return is in <paramref name="regime"/>.</summary>
    public static int After(int state, int regime, int states) => ((state << 1) | regime) & (states - 1);
}
