namespace ScadaStream.Formats.Text;

internal static class Spelling
{
    /// <summary>The choice that a mistyped or shortened word most likely meant.</summary>
    public static string Nearest(string word, IEnumerable<string> choices)
    {
        word = word[..Math.Min(word.Length, 64)].ToLowerInvariant();
        return choices.MinBy(choice => word.Length > 2 && choice.Contains(word, StringComparison.Ordinal) ? 1 : Distance(word, choice))!;
    }

    /// <summary>The least number of letters to add, drop or change (Levenshtein 1966).</summary>
    public static int Distance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + (letter == to[j - 1] ? 0 : 1), Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
