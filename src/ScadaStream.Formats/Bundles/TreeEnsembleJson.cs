using System.Text.Json;
using System.Text.Json.Serialization;
using ScadaStream.Core.Trees;

namespace ScadaStream.Formats.Bundles;

/// <summary>
/// Trees as one base64 string, a quarter the size of JSON numbers. Little-endian: the input count (i32), the bias (f64) and the
/// tree count (i32); then for each tree its node count (u16), each node's feature (u8), threshold (f32) and children (2 × i16),
/// and its leaves (f32).
/// </summary>
internal sealed class TreeEnsembleJson : JsonConverter<TreeEnsemble>
{
    public static TreeEnsemble ReadTrees(ref Utf8JsonReader json)
    {
        using BinaryReader reader = new(new MemoryStream(json.GetBytesFromBase64()));
        (int inputs, double bias, int count) = (reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32());
        List<RegressionTree> trees = [];
        while (trees.Count < count)
        {
            int nodes = reader.ReadUInt16();
            RegressionTree tree = new(new int[nodes], new float[nodes], new int[nodes], new int[nodes], new float[nodes + 1]);
            for (int n = 0; n < nodes; n++)
            {
                (tree.Features[n], tree.Thresholds[n], tree.Left[n], tree.Right[n]) =
                    (reader.ReadByte(), reader.ReadSingle(), reader.ReadInt16(), reader.ReadInt16());
            }

            for (int leaf = 0; leaf <= nodes; leaf++)
            {
                tree.Leaves[leaf] = reader.ReadSingle();
            }

            trees.Add(tree);
        }

        return new(inputs, bias, trees);
    }

    public static void WriteTrees(Utf8JsonWriter json, TreeEnsemble ensemble)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        writer.Write(ensemble.InputCount);
        writer.Write(ensemble.Bias);
        writer.Write(ensemble.TreeCount);
        foreach (RegressionTree tree in Enumerable.Range(0, ensemble.TreeCount).Select(ensemble.Tree))
        {
            writer.Write((ushort)tree.Features.Length);
            for (int n = 0; n < tree.Features.Length; n++)
            {
                writer.Write((byte)tree.Features[n]);
                writer.Write(tree.Thresholds[n]);
                writer.Write((short)tree.Left[n]);
                writer.Write((short)tree.Right[n]);
            }

            Array.ForEach(tree.Leaves, writer.Write);
        }

        json.WriteBase64StringValue(bytes.ToArray());
    }

    public override TreeEnsemble Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        ReadTrees(ref reader);

    public override void Write(Utf8JsonWriter writer, TreeEnsemble value, JsonSerializerOptions options) => WriteTrees(writer, value);
}
