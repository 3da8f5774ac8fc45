using System.Text;

namespace RegimeMonitor.Analysis.Files.Formats;

/// <summary>A file's name, and a way to read it from its start as often as needed.</summary>
internal sealed record Source(string Name, Func<Stream> Open)
{
    /// <summary>The encoding and the format of a file are detected in this many bytes at its start.</summary>
    public const int HeadLength = 1 << 16;

    /// <summary>The first bytes, or all of them if the file is shorter.</summary>
    public byte[] Head(int length)
    {
        using var stream = Open();
        var head = new byte[length];
        var read = stream.ReadAtLeast(head, length, throwOnEndOfStream: false);
        return head[..read];
    }

    /// <summary>The first bytes as text, without a byte order mark.</summary>
    public string HeadAsText(int length, Encoding encoding) => encoding.GetString(Head(length)).TrimStart('\uFEFF');
}
