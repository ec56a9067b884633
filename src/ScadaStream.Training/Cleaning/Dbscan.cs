namespace ScadaStream.Training.Cleaning;

/// <summary>DBSCAN's noise in two dimensions (Ester et al., 1996). Cleaning needs no cluster labels, so none are made.</summary>
internal static class Dbscan
{
    /// <summary>True for each point that is neither a core point nor within eps of one.</summary>
    /// <param name="minSamples">The neighbours that make a core point, itself included.</param>
    public static bool[] Noise(IReadOnlyList<(double X, double Y)> points, double eps, int minSamples)
    {
        // With cells of side eps, every neighbour lies in the nine cells around a point.
        Dictionary<(long, long), List<int>> grid = [];
        for (int i = 0; i < points.Count; i++)
        {
            (long, long) cell = CellOf(i);
            (grid.TryGetValue(cell, out List<int>? members) ? members : grid[cell] = []).Add(i);
        }

        bool[] core = new bool[points.Count];
        for (int i = 0; i < core.Length; i++)
        {
            core[i] = HasNeighbours(i, minSamples, among: null);
        }

        return [.. core.Select((isCore, i) => !isCore && !HasNeighbours(i, 1, among: core))];

        (long X, long Y) CellOf(int i) => ((long)Math.Floor(points[i].X / eps), (long)Math.Floor(points[i].Y / eps));

        // Stops at the count, which keeps the dense cluster at rated power from costing its square.
        bool HasNeighbours(int i, int wanted, bool[]? among)
        {
            (long x, long y) = CellOf(i);
            for (int cell = 0; cell < 9; cell++)
            {
                foreach (int j in grid.GetValueOrDefault((x + ((cell + 1) % 3) - 1, y + (((cell / 3) + 1) % 3) - 1)) ?? [])
                {
                    (double dx, double dy) = (points[i].X - points[j].X, points[i].Y - points[j].Y);
                    if (among?[j] != false && (dx * dx) + (dy * dy) <= eps * eps && --wanted == 0)
                    {
                        return true;
                    }
                }
            }

            return false;
        }
    }
}
