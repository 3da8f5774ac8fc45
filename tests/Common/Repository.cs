namespace RegimeMonitor.Tests;

/// <summary>Finds the files that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The folder of real market data, which lies beside the checkout and may be missing.</summary>
    public static string MarketFolder { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    /// <summary>A file of reference figures or parameters.</summary>
    public static string Reference(string name) => Path.Combine(Root, "tests", "reference", name);

    /// <summary>An invented file in the shape of a vendor's file or feed.</summary>
    public static string Input(string name) => Path.Combine(Root, "tests", "inputs", name);

    /// <summary>A parameter file among the first stored samples, which have one for each family they knew.</summary>
    public static string StoredParameters(string name) =>
        Path.Combine(Root, "tests", "stored", "journal-1-checkpoint-1", "parameters", $"{name}.json");

    /// <summary>A file of real market data, which is not ours to commit. Without it the test is skipped.</summary>
    public static string MarketData(string name)
    {
        var path = Path.Combine(MarketFolder, name);
        Assert.SkipUnless(File.Exists(path), $"needs the market data file {path}");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Monitor.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
