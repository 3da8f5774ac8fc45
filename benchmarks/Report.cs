namespace RegimeMonitor.Benchmarks;

/// <summary>How the benchmarks print their figures.</summary>
internal static class Report
{
    /// <summary>Prints our figure beside the peer's, and whether their ratio meets its target.</summary>
    public static void Row(string work, string ours, string peer, string ratio, bool isMet)
    {
        var verdict = isMet ? "met" : "MISSED";
        Console.WriteLine($"{work, -47} {ours, -23} {peer, -23} {ratio, -41} {verdict}");
    }

    public static long Mebibytes(long bytes) => bytes / (1024 * 1024);
}
