using System.Text;

namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Takes the typography out of text, so that the many ways to write one thing compare as equal.</summary>
internal static class PlainText
{
    // Each letter of the first string is replaced by the letter at the same place in the second.
    private const string Accented = "àáâãäåąçćčďèéêëęěğìíîïıłñńňòóôõöøřśşšťùúûüůýźżžё";
    private const string Unaccented = "aaaaaaacccdeeeeeegiiiiilnnnoooooorssstuuuuuyzzzе";

    /// <summary>The ASCII form of a full-width character, or of a typographer's minus, space or apostrophe.</summary>
    public static char Character(char c) =>
        c switch
        {
            < '\u0080' => c,
            >= '！' and <= '～' => (char)(c - '！' + '!'),
            '\u2212' or '\u2013' => '-',
            '\u2019' => '\'',
            _ when char.IsWhiteSpace(c) => ' ',
            _ => c,
        };

    /// <summary>The letters and digits of a text, in lower case and without accents.</summary>
    public static string Word(string text)
    {
        var word = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            var lower = ToLower(Character(c));
            if (char.IsLetterOrDigit(lower))
            {
                word.Append(WithoutAccent(lower));
            }
        }

        return word.ToString();
    }

    /// <summary>The invariant culture has no lower case for the Turkish dotted İ.</summary>
    private static char ToLower(char c) => c == 'İ' ? 'i' : char.ToLowerInvariant(c);

    private static char WithoutAccent(char letter)
    {
        var index = Accented.IndexOf(letter, StringComparison.Ordinal);
        return index < 0 ? letter : Unaccented[index];
    }
}
