using ScadaStream.Core;
using ScadaStream.Core.Trees;

namespace ScadaStream.TestKit;

/// <summary>Trees of any shape over inputs from 0 to 10, and the plainest possible way to ask them.</summary>
internal static class RandomTrees
{
    public static RegressionTree[] Grow(SeededRandom random, int inputs, int trees, int maxLeaves, int thresholds) =>
        [.. Enumerable.Range(0, trees).Select(_ => One(random, inputs, random.Next(maxLeaves), thresholds))];

    public static double Ask(IEnumerable<RegressionTree> trees, float[] inputs) => trees.Sum(tree =>
    {
        var at = tree.Features.Length == 0 ? ~0 : 0;
        while (at >= 0)
        {
            at = inputs[tree.Features[at]] <= tree.Thresholds[at] ? tree.Left[at] : tree.Right[at];
        }

        return (double)tree.Leaves[~at];
    });

    private static RegressionTree One(SeededRandom random, int inputs, int nodes, int thresholds)
    {
        RegressionTree tree = new(new int[nodes], new float[nodes], new int[nodes], new int[nodes], new float[nodes + 1]);
        List<(int[] Side, int Parent)> open = [];
        for (var node = 0; node < nodes; node++)
        {
            (tree.Features[node], tree.Thresholds[node]) = (random.Next(inputs), 10f * random.Next(thresholds) / thresholds);
            if (node > 0)
            {
                var pick = random.Next(open.Count);
                open[pick].Side[open[pick].Parent] = node;
                open.RemoveAt(pick);
            }

            open.AddRange([(tree.Left, node), (tree.Right, node)]);
        }

        for (var leaf = 0; leaf <= nodes; leaf++)
        {
            tree.Leaves[leaf] = (float)(10 * random.NextNormal());
            if (nodes > 0)
            {
                open[leaf].Side[open[leaf].Parent] = ~leaf;
            }
        }

        return tree;
    }
}
