using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>A file of prices or returns that the user named, or standard input.</summary>
internal sealed class UserSeriesFile(string path) : ISeriesFile
{
    public string Path => path;

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Name);

    public bool CanBeReadTwice => !IsPiped;

    private bool IsPiped => path == UserFile.StandardInput;

    private string Name => IsPiped ? "stdin" : System.IO.Path.GetFileName(path);

    /// <summary>Says on standard error how the file was understood, even if it is then refused.</summary>
    public List<FileSeries> Read(ReadOptions options)
    {
        var report = new ReadReport(IsPiped ? "standard input" : Name);
        try
        {
            return MarketFile.Read(Name, () => UserFile.Open(path), options, report);
        }
        finally
        {
            foreach (var line in report.Lines)
            {
                Console.Error.WriteLine(line);
            }
        }
    }
}
