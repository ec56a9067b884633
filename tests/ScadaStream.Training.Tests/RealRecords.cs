using ScadaStream.Core.Records;
using ScadaStream.Formats.Exports;
using ScadaStream.Formats.Farm;

namespace ScadaStream.Training.Tests;

internal static class RealRecords
{
    public static ScadaRecord[] Read(string file) =>
        [.. new ExportSet([RealData.File(file)], new(FarmFile.Default, TimeProvider.System.GetUtcNow(), _ => { }))
            .Read(reject => Assert.Fail(reject.Source))];
}
