using RegimeMonitor.Analysis;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads and writes a file that the user named, and turns a failure into a plain message.</summary>
internal static class UserFile
{
    public const string StandardInput = "-";

    /// <summary>UTF-8, unless a byte-order mark says otherwise.</summary>
    public static string ReadText(string path) => Guard(path, "read", () =>
        {
            using var reader = new StreamReader(Open(path));
            return reader.ReadToEnd();
        });

    /// <summary>Another program may have it open, as a spreadsheet does.</summary>
    public static Stream Open(string path) =>
        Guard(path, "read", () =>
            path == StandardInput
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        );

    public static void WriteText(string path, string text) => Guard(path, "written", () =>
        {
            File.WriteAllText(path, text);
            return text;
        });

    private static T Guard<T>(string path, string verb, Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "it is a folder"
                : error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file or folder"
                : error.Message.TrimEnd('.');
            throw new InputException($"{path} cannot be {verb}: {cause}.");
        }
    }
}
