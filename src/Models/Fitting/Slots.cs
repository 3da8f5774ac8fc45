namespace RegimeMonitor.Models.Fitting;

/// <summary>Reads and writes whole vectors and tables of parameters.</summary>
internal static class Slots
{
    public static Real[] Read(this Slot[] slots, Real[] point) => slots.Map(slot => slot.Read(point));

    public static Real[][] Read(this Slot[][] slots, Real[] point) => slots.Map(row => row.Read(point));

    /// <summary>
    /// Writes a value to each slot. The values may come from a model with more or fewer lags, so spare ones are
    /// ignored and missing ones are zero.
    /// </summary>
    public static void Write(this Slot[] slots, double[] point, params double[] values)
    {
        foreach (var (i, slot) in slots.Index())
        {
            slot.Write(point, values.ElementAtOrDefault(i));
        }
    }

    /// <summary>Writes a row of values to each row of slots. Missing rows and values are zero.</summary>
    public static void Write(this Slot[][] slots, double[] point, double[][] rows)
    {
        foreach (var (i, row) in slots.Index())
        {
            row.Write(point, rows.ElementAtOrDefault(i) ?? []);
        }
    }
}
