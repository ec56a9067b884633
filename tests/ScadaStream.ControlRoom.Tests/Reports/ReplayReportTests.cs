using ScadaStream.ControlRoom.Reports;
using ScadaStream.Core.Models;
using ScadaStream.EndToEnd.Tests;
using ScadaStream.Formats.Bundles;
using ScadaStream.Formats.Exports;

namespace ScadaStream.ControlRoom.Tests.Reports;

public sealed class ReplayReportTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Replay_writes_a_report_by_default_with_the_logbook_scored_as_text()
    {
        BundleStore.Save(SampleModels.Bundle("T1"), _scratch["models"]);
        await using (var csv = File.CreateText(_scratch["in.csv"]))
            CanonicalCsv.Write(ConsoleRig.Overheating("T1"), csv);
        var logbook = _scratch.Write("log.csv", "turbine,component,time,remarks\nT1,GEARBOX,2024-01-01T11:00:00Z,<blink>Pump</blink>\n");

        (await Executable.Run(
            "replay", "--models", _scratch["models"], "--out", _scratch["out"], "--failures", logbook, _scratch["in.csv"])).Succeeded();

        var html = File.ReadAllText(_scratch["out/report.html"]);
        Assert.Contains("70 records of 1 turbine, from 2024-01-01 to 2024-01-01, raised 1 alert ", html);
        Assert.Contains("warned of 1 of 1 logged failures", html);
        Assert.Contains("&lt;blink&gt;Pump", html);
        Assert.DoesNotContain("<blink>", html);
        Assert.DoesNotContain("were trained on", html);
    }

    [Fact]
    public void A_replay_of_the_training_period_is_called_no_fair_test()
    {
        var models = SampleModels.Models with { Healthy = new(SampleRecords.At(0), SampleRecords.At(6)) };
        var report = new ReplayReport(ModelBundle.Of("sample", default, null, [new("T1", models)]), []);
        new MonitorRun().Feed(SampleRecords.Healthy("T1", 10)).Steps.ForEach(report.Add);

        report.Save(_scratch["report.html"], _ => { });

        Assert.Contains("trained on the period of 6 of these records", File.ReadAllText(_scratch["report.html"]));
    }
}
