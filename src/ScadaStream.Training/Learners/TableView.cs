using Microsoft.ML;
using Microsoft.ML.Data;

namespace ScadaStream.Training.Learners;

/// <summary>Shows a table to ML.NET under its default column names.</summary>
internal static class TableView
{
    public static IDataView Of(MLContext context, TrainingTable table) =>
        context.Data.LoadFromEnumerable(
            Enumerable.Range(0, table.Count).Select(row => new Row { Features = table.Inputs[row], Label = table.Targets[row] }),
            Schema(table.InputCount));

    public static SchemaDefinition Schema(int inputCount)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, inputCount);
        return schema;
    }

    public sealed class Row
    {
        public float[] Features { get; set; } = [];

        public float Label { get; set; }
    }
}
