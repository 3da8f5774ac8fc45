namespace RegimeMonitor.Models.Fitting;

internal static class SampleSize
{
    /// <summary>Refuses a fit that has too little data. The noun says what is counted, in the plural.</summary>
    public static void Require(int needed, string noun, int found) =>
        ModelException.Unless(
            found >= needed,
            $"a fit needs at least {needed} {noun}, and there {Plural.IsOrAre(found)} {found}"
        );
}
