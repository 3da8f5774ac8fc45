namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>Temporary files, for content that can be read only once and may be larger than memory.</summary>
internal sealed class Spool : IDisposable
{
    private readonly List<FileStream> files = [];

    /// <summary>A way to open the copy, or none if the content is longer than the limit.</summary>
    public Func<Stream>? Copy(Stream content, long limit = long.MaxValue)
    {
        const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
        var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.Write,
            Shared,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );
        files.Add(file);
        var buffer = new byte[1 << 16];
        while (file.Position <= limit && content.Read(buffer) is > 0 and var read)
        {
            file.Write(buffer, 0, read);
        }

        return file.Position <= limit ? () => new FileStream(file.Name, FileMode.Open, FileAccess.Read, Shared) : null;
    }

    public void Dispose() => files.ForEach(file => file.Dispose());
}
