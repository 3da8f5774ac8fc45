namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("regime-test-").FullName;

    /// <summary>The path of a file in the folder, which need not exist.</summary>
    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Writes a file, and gives its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
