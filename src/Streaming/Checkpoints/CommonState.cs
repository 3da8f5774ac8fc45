using System.IO.Compression;
using System.Text;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>
/// What a checkpoint holds beside its symbols. Each of the two is stored as if it were a symbol, so it can have any
/// size, and is written only when it has changed.
/// </summary>
internal static class CommonState
{
    // No symbol has a control character, so these cannot be the names of symbols.
    public const string SettingsName = "\u001Esettings";
    public const string SharedName = "\u001Eshared";

    /// <summary>Every symbol pattern repeats the settings that it inherits, so they compress very well.</summary>
    public static byte[] EncodeSettings(string settings)
    {
        using var bytes = new MemoryStream();
        using (var compressor = new ZLibStream(bytes, CompressionLevel.Optimal))
        {
            compressor.Write(Encoding.UTF8.GetBytes(settings));
        }

        return bytes.ToArray();
    }

    public static string DecodeSettings(byte[] bytes)
    {
        using var reader = new StreamReader(new ZLibStream(new MemoryStream(bytes), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }
}
