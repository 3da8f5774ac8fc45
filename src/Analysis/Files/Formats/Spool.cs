namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>
/// Keeps content in temporary files, where it can be read only once and may be larger than memory. The files are
/// deleted when the spool is disposed.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int BufferLength = 1 << 16;
    private const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    private readonly List<FileStream> files = [];

    /// <summary>Copies the content, and gives a way to open the copy.</summary>
    public Func<Stream> Copy(Stream content)
    {
        var file = CreateFile();
        content.CopyTo(file);
        return () => Open(file);
    }

    /// <summary>Like <see cref="Copy"/>, but it stops and gives null once the content exceeds the limit.</summary>
    public Func<Stream>? TryCopy(Stream content, long limit)
    {
        var file = CreateFile();
        var buffer = new byte[BufferLength];
        while (file.Position <= limit)
        {
            var read = content.Read(buffer);
            if (read == 0)
            {
                return () => Open(file);
            }

            file.Write(buffer, 0, read);
        }

        return null;
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static FileStream Open(FileStream file) => new(file.Name, FileMode.Open, FileAccess.Read, Sharing);

    /// <summary>The file has no buffer, so that a reader sees at once all that has been written.</summary>
    private FileStream CreateFile()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Write,
            Sharing,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );
        files.Add(file);
        return file;
    }
}
