using System.Text.Json;
using RegimeMonitor.Analysis;

namespace RegimeMonitor.Host.Settings;

/// <summary>Reads and writes a file that the user named, and turns a failure into a plain message.</summary>
internal static class UserFile
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    /// <summary>Reads UTF-8, unless a byte-order mark says otherwise.</summary>
    public static string ReadText(string path)
    {
        try
        {
            using var reader = new StreamReader(Open(path));
            return reader.ReadToEnd();
        }
        catch (Exception error) when (IsAboutTheFile(error))
        {
            throw Cannot("read", path, error);
        }
    }

    /// <summary>Opens it for reading, even if another program has it open, as a spreadsheet does.</summary>
    public static Stream Open(string path)
    {
        try
        {
            return path == StandardInput
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (IsAboutTheFile(error))
        {
            throw Cannot("read", path, error);
        }
    }

    public static void WriteText(string path, string text)
    {
        try
        {
            File.WriteAllText(path, text);
        }
        catch (Exception error) when (IsAboutTheFile(error))
        {
            throw Cannot("written", path, error);
        }
    }

    /// <summary>Gives only the line, since the parser's own message can quote a secret from the file.</summary>
    public static InputException NotJson(string path, JsonException error) =>
        new($"{path}, line {error.LineNumber + 1}: this is not valid JSON.");

    private static bool IsAboutTheFile(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException;

    private static InputException Cannot(string participle, string path, Exception error)
    {
        var cause = error switch
        {
            _ when Directory.Exists(path) => "it is a folder",
            FileNotFoundException or DirectoryNotFoundException => "there is no such file or folder",
            _ => error.Message.TrimEnd('.'),
        };
        return new InputException($"{path} cannot be {participle}: {cause}.");
    }
}
