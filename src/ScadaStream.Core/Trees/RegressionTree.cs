namespace ScadaStream.Core.Trees;

/// <summary>
/// One tree, as a learner hands it over. Node 0 is the root, and an input at or below a node's threshold goes left.
/// A child of c ≥ 0 is a later node, and a negative one is leaf ~c. A tree with no nodes is its single leaf.
/// </summary>
internal sealed record RegressionTree(int[] Features, float[] Thresholds, int[] Left, int[] Right, float[] Leaves)
{
    /// <exception cref="ArgumentException">The arrays are not one binary tree over this many inputs.</exception>
    public void Validate(int inputCount)
    {
        int nodes = Features.Length;
        bool sound = Thresholds.Length == nodes && Left.Length == nodes && Right.Length == nodes && Leaves.Length == nodes + 1
            && nodes < short.MaxValue && Array.TrueForAll(Thresholds, float.IsFinite) && Array.TrueForAll(Leaves, float.IsFinite);

        // Every child has one parent and comes after it, so each walk ends and reaches a leaf.
        bool[] claimed = new bool[(2 * nodes) + 1];
        for (int node = 0; sound && node < nodes; node++)
        {
            sound = (uint)Features[node] < inputCount && Claim(node, Left[node]) && Claim(node, Right[node]);
        }

        if (!sound)
        {
            throw new ArgumentException("The nodes do not form a tree.");
        }

        bool Claim(int parent, int child)
        {
            bool fits = child < 0 ? ~child <= nodes : child > parent && child < nodes;
            int slot = child < 0 ? nodes + ~child : child;
            return fits && !claimed[slot] && (claimed[slot] = true);
        }
    }
}
