using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ScadaStream.Core.Trees;

/// <summary>
/// Small trees laid out for vectors, after QuickScorer (Lucchese et al., 2015): every test that sends an input right rules out
/// the leaves on its left, and the first leaf not ruled out is the exit. Sixteen trees are tested at once, with no branch.
/// A mask for each node, and not for each threshold, keeps a model at about 160 bytes a tree.
/// </summary>
internal sealed class PackedTrees
{
    /// <summary>The inputs' bins fill one 16-byte register, from which a shuffle picks each node's.</summary>
    public const int MaxInputs = 16;

    private const int Lanes = 16;
    private const int MaxLeaves = 16;
    private const int Slots = MaxLeaves - 1;
    private const int SlotLength = 3 * Lanes;

    // A shuffle index with the top bit set gives zero, which widens the bin to the lane's 16 bits.
    private const ushort ZeroHighByte = 0x8000;

    private readonly float[][] _thresholds;

    // For each block of trees and each slot: the lanes' shuffle indices, their threshold bins and their left-leaf masks.
    private readonly ushort[] _nodes;

    // For each tree, its leaves from left to right.
    private readonly float[] _leaves;

    private PackedTrees(float[][] thresholds, IReadOnlyList<RegressionTree> trees)
    {
        int blocks = (trees.Count + Lanes - 1) / Lanes;
        _nodes = new ushort[blocks * Slots * SlotLength];
        _leaves = new float[blocks * Lanes * MaxLeaves];
        for (int t = 0; t < trees.Count; t++)
        {
            Pack(trees[t], t, trees[t].Features.Length == 0 ? ~0 : 0, firstLeaf: 0, thresholds);
        }

        // Padded with infinity, which no input exceeds, so that counting needs no tail loop.
        _thresholds = Array.ConvertAll(thresholds, sorted => (float[])
            [.. sorted, .. Enumerable.Repeat(float.PositiveInfinity, -sorted.Length & (Vector<float>.Count - 1))]);
    }

    /// <summary>Null when the trees are too large for this form.</summary>
    public static PackedTrees? TryPack(int inputCount, IReadOnlyList<RegressionTree> trees)
    {
        if (inputCount > MaxInputs || trees.Any(tree => tree.Leaves.Length > MaxLeaves))
        {
            return null;
        }

        HashSet<float>[] used = [.. Enumerable.Range(0, inputCount).Select(_ => new HashSet<float>())];
        foreach (RegressionTree tree in trees)
        {
            for (int node = 0; node < tree.Features.Length; node++)
            {
                used[tree.Features[node]].Add(tree.Thresholds[node]);
            }
        }

        float[][] thresholds = Array.ConvertAll(used, set => set.ToArray());
        Array.ForEach(thresholds, Array.Sort);
        return thresholds.Any(sorted => sorted.Length > byte.MaxValue) ? null : new(thresholds, trees);
    }

    /// <summary>How many of the input's thresholds lie below the value. Values in one bin get one prediction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Bin(int input, float value)
    {
        Vector<float> values = new(value);
        Vector<int> below = Vector<int>.Zero;
        foreach (Vector<float> thresholds in MemoryMarshal.Cast<float, Vector<float>>(_thresholds[input].AsSpan()))
        {
            below -= Vector.GreaterThan(values, thresholds);
        }

        return (byte)Vector.Sum(below);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector128<byte> Bins(ReadOnlySpan<float> inputs)
    {
        // Gathered in registers: bytes stored singly and loaded as a vector would stall the load.
        ulong low = 0, high = 0;
        for (int i = 0; i < inputs.Length; i++)
        {
            ulong bin = (ulong)Bin(i, inputs[i]) << (8 * (i & 7));
            (low, high) = i < 8 ? (low | bin, high) : (low, high | bin);
        }

        return Vector128.Create(low, high).AsByte();
    }

    public float Sum(Vector128<byte> bins) => Avx2.IsSupported ? SumAvx2(bins) : SumPortable(bins);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float SumAvx2(Vector128<byte> bins)
    {
        var table = Vector256.Create(bins);
        Vector128<float> sums = Vector128<float>.Zero;
        ref ushort slot = ref MemoryMarshal.GetArrayDataReference(_nodes);
        for (int first = 0; first < _leaves.Length; first += Lanes * MaxLeaves)
        {
            Vector256<ushort> ruledOut = Vector256<ushort>.Zero;
            for (int n = 0; n < Slots; n++, slot = ref Unsafe.Add(ref slot, SlotLength))
            {
                Vector256<short> bin = Avx2.Shuffle(table, Vector256.LoadUnsafe(ref slot).AsByte()).AsInt16();
                Vector256<ushort> right = Avx2.CompareGreaterThan(bin, Vector256.LoadUnsafe(ref slot, Lanes).AsInt16()).AsUInt16();
                ruledOut |= right & Vector256.LoadUnsafe(ref slot, 2 * Lanes);
            }

            sums = AddExits(AddExits(sums, ruledOut.GetLower(), first), ruledOut.GetUpper(), first + (Lanes / 2 * MaxLeaves));
        }

        return Total(sums);
    }

    /// <summary>For Arm and older x86. It adds in the same order, so every machine gives the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float SumPortable(Vector128<byte> bins)
    {
        Vector128<float> sums = Vector128<float>.Zero;
        for (int half = 0; half < _leaves.Length / (Lanes / 2 * MaxLeaves); half++)
        {
            Vector128<ushort> ruledOut = Vector128<ushort>.Zero;
            for (int n = 0; n < Slots; n++)
            {
                ref ushort slot = ref _nodes[(((half / 2 * Slots) + n) * SlotLength) + (half % 2 * Lanes / 2)];
                Vector128<short> bin = Vector128.Shuffle(bins, Vector128.LoadUnsafe(ref slot).AsByte()).AsInt16();
                Vector128<ushort> right = Vector128.GreaterThan(bin, Vector128.LoadUnsafe(ref slot, Lanes).AsInt16()).AsUInt16();
                ruledOut |= right & Vector128.LoadUnsafe(ref slot, 2 * Lanes);
            }

            sums = AddExits(sums, ruledOut, half * (Lanes / 2 * MaxLeaves));
        }

        return Total(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Total(Vector128<float> sums) => sums[0] + sums[1] + (sums[2] + sums[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> AddExits(Vector128<float> sums, Vector128<ushort> ruledOut, int firstLeaf)
    {
        // No mask holds a tree's last leaf, so each 16-bit lane has a zero bit and the index stays inside the tree.
        ref float leaves = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_leaves), firstLeaf);
        Vector128<ulong> left = (~ruledOut).AsUInt64();
        return sums + (Exits(ref leaves, left[0]) + Exits(ref Unsafe.Add(ref leaves, 4 * MaxLeaves), left[1]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<float> Exits(ref float leaves, ulong left) => Vector128.Create(
            Unsafe.Add(ref leaves, (nuint)ulong.TrailingZeroCount(left)),
            Unsafe.Add(ref leaves, MaxLeaves + (nuint)ulong.TrailingZeroCount(left >> 16)),
            Unsafe.Add(ref leaves, (2 * MaxLeaves) + (nuint)ulong.TrailingZeroCount(left >> 32)),
            Unsafe.Add(ref leaves, (3 * MaxLeaves) + (nuint)ulong.TrailingZeroCount(left >> 48)));
    }

    /// <returns>The number after the subtree's last leaf.</returns>
    private int Pack(RegressionTree tree, int t, int node, int firstLeaf, float[][] thresholds)
    {
        if (node < 0)
        {
            _leaves[(t * MaxLeaves) + firstLeaf] = tree.Leaves[~node];
            return firstLeaf + 1;
        }

        int firstRight = Pack(tree, t, tree.Left[node], firstLeaf, thresholds);
        int at = (((t / Lanes * Slots) + node) * SlotLength) + (t % Lanes);
        _nodes[at] = (ushort)(ZeroHighByte | tree.Features[node]);
        _nodes[at + Lanes] = (ushort)Array.BinarySearch(thresholds[tree.Features[node]], tree.Thresholds[node]);
        _nodes[at + (2 * Lanes)] = (ushort)((1 << firstRight) - (1 << firstLeaf));
        return Pack(tree, t, tree.Right[node], firstRight, thresholds);
    }
}
