namespace RegimeMonitor.Host.Terminal;

/// <summary>Warnings go to standard error, so that they never mix with a command's results.</summary>
internal static class Warnings
{
    public static void Print(string sentence) => Console.Error.WriteLine($"warning: {sentence}");

    /// <summary>Prints each clause as a sentence about the subject, which is a symbol or a model.</summary>
    public static void Print(string subject, IEnumerable<string> clauses)
    {
        foreach (var clause in clauses)
        {
            Print($"{subject}: {clause}.");
        }
    }
}
