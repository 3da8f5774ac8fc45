using System.Text;
using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>Reads content as if it were the file prices.csv, and keeps what the reader says about it.</summary>
internal sealed class Fixture
{
    private const string Name = "prices.csv";

    private readonly ReadReport report = new(Name);

    /// <summary>All that the reader has reported, as the user would see it.</summary>
    public string Said => string.Join('\n', report.Lines);

    public List<FileSeries> Read(byte[] content, ReadOptions? options = null) =>
        MarketFile.Read(Name, () => new MemoryStream(content), options ?? new ReadOptions(), report);

    public List<FileSeries> Read(string text, ReadOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    /// <summary>Reads a file that must give exactly one series.</summary>
    public FileSeries One(byte[] content, ReadOptions? options = null) => Assert.Single(Read(content, options));

    /// <summary>Reads a file that must give exactly one series.</summary>
    public FileSeries One(string text, ReadOptions? options = null) => Assert.Single(Read(text, options));

    /// <summary>Reads a file that must be refused with a message that names the cause.</summary>
    public void AssertRefused(byte[] content, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read(content));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
