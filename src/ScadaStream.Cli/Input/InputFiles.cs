using ScadaStream.Core.Records;
using ScadaStream.Formats.Exports;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Cli.Input;

/// <summary>The files that a command was given, with the farm file that they are read by.</summary>
internal sealed class InputFiles(FarmFile farm, ExportSet exports)
{
    public FarmFile Farm => farm;

    public IEnumerable<Export> Exports => exports.Files;

    /// <inheritdoc cref="ExportSet.Tally"/>
    public RowTally Tally => exports.Tally;

    /// <inheritdoc cref="ExportSet.Read"/>
    public IEnumerable<ScadaRecord> Read(Action<RejectedInput> reject) => exports.Read(reject);
}
