using System.Text.Json;
using System.Text.Json.Serialization;
using ScadaStream.Core.Models;
using ScadaStream.Core.Trees;

namespace ScadaStream.Formats.Bundles;

/// <summary>A model of any kind, as an object whose one property names the kind: <c>{"trees": …}</c>.</summary>
internal sealed class RegressorJson : JsonConverter<Regressor>
{
    public override Regressor Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        string? kind = reader.TokenType == JsonTokenType.StartObject && reader.Read() ? reader.GetString() : null;
        reader.Read();
        Regressor model = kind switch
        {
            "trees" => TreeEnsembleJson.ReadTrees(ref reader),
            _ => throw new JsonException("A model is of an unknown kind."),
        };
        reader.Read();
        return model;
    }

    public override void Write(Utf8JsonWriter writer, Regressor value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        switch (value)
        {
            case TreeEnsemble trees:
                writer.WritePropertyName("trees");
                TreeEnsembleJson.WriteTrees(writer, trees);
                break;
            default:
                throw new NotSupportedException($"{value.GetType().Name} cannot be stored.");
        }

        writer.WriteEndObject();
    }
}
