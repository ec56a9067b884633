using ScadaStream.Core.Trees;

namespace ScadaStream.Core.Power;

/// <summary>The lowest and highest prediction over the box of uncertain inputs, at each α (Singh, section 7.2).</summary>
internal static class InputBox
{
    /// <summary>One of Table 2's combinations, counted from 0. The first input changes slowest.</summary>
    public static void Corner(ReadOnlySpan<float> centre, ReadOnlySpan<double> margins, double alpha, int combination, Span<float> corner)
    {
        for (int i = 0; i < centre.Length; i++)
        {
            Interval cut = new TriangularPossibility(centre[i], margins[i]).Cut(alpha);
            corner[i] = (float)(((combination >> (centre.Length - 1 - i)) & 1) == 0 ? cut.Low : cut.High);
        }
    }

    /// <summary>Widens each cut but the last to hold the predictions at its box's corners.</summary>
    public static void Widen(TreeEnsemble trees, ReadOnlySpan<float> centre, ReadOnlySpan<double> margins, Span<Interval> cuts)
    {
        Span<float> corner = stackalloc float[centre.Length];
        for (int level = 0; level < cuts.Length - 1; level++)
        {
            for (int combination = 0; combination < 1 << centre.Length; combination++)
            {
                Corner(centre, margins, FuzzyEnvelope.Alpha(level, cuts.Length), combination, corner);
                cuts[level] = cuts[level].Hull(Interval.Point(trees.Predict(corner)));
            }
        }
    }
}
