using System.Text.RegularExpressions;
using ScadaStream.Core.Commands;
using ScadaStream.Core.Records;

namespace ScadaStream.Kafka.Tests.Simulation;

public sealed partial class FaultSimulationTests
{
    private static readonly ScadaRecord[][] Records = [Farm.Evening("T01"), Farm.Evening("T02"), Farm.Evening("T03")];
    private static readonly string[] Undisturbed = Outputs(Play(new(), turns: 0));

    [Fact]
    public void The_undisturbed_run_has_every_kind_of_output()
    {
        var farm = Play(new(), turns: 0);

        Assert.Equal(3 * 40, farm.Json("assessments").Length);
        Assert.Equal(3, farm.Json("daily").Length);
        Assert.Equal(["acknowledged", "raised", "shelved", "unshelved"], farm.Field("alerts", "transition").Distinct().Order());
        Assert.Equal(3, farm.Field("alerts", "kind").Count(kind => kind == "turbine_silent"));
        Assert.Equal(["bad_command", "bad_command", "malformed", "malformed"], farm.Field("rejects", "reason").Order());
    }

    [Fact]
    public void A_thousand_schedules_of_crash_abort_fencing_and_rebalance_change_no_output()
    {
        Dictionary<string, int> faults = [];
        for (var seed = 1; seed <= 1_000; seed++)
        {
            var farm = Play(new(seed), turns: 25);
            Assert.True(Undisturbed.SequenceEqual(Outputs(farm)), $"The schedule with seed {seed} changed the output.");
            foreach (var (fault, count) in farm.Schedule.Faults)
                faults[fault] = faults.GetValueOrDefault(fault) + count;
        }

        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(", ", faults));
        Assert.All(["crash", "abort", "zombie", "fenced", "rebalance"], fault => Assert.InRange(faults[fault], 50, int.MaxValue));
    }

    [Theory]
    [InlineData(Flaw.StateOutsideTheTransaction)]
    [InlineData(Flaw.NoFencing)]
    [InlineData(Flaw.RestoreStopsAtAnOpenTransaction)]
    public void The_simulation_fails_when_a_rule_is_broken(Flaw flaw)
    {
        Assert.Equal(Undisturbed, Outputs(Play(new(flaw: flaw), turns: 0)));
        Assert.Contains(Enumerable.Range(1, 1_000), seed => !Undisturbed.SequenceEqual(Outputs(Play(new(seed, flaw), turns: 25))));
    }

    // Kafka gives no order between topics, so the farm settles wherever a command's or the clock's effect depends on one.
    private static Farm Play(Farm farm, int turns)
    {
        for (var turbine = 0; turbine < Records.Length; turbine++)
        {
            // The third gateway has a partitioner of its own. Each sends one record late, and two again.
            var records = Records[turbine];
            farm.Send([.. records[..9], records[10], records[9], .. records[11..30], .. records[28..30]], shift: turbine / 2);
        }

        farm.Cluster.Write(new("scada.records", "T01", Traffic.Bytes("{"), 1));
        Weather();

        var now = SampleRecords.Start.AddDays(30);
        OperatorCommand ack = new("ack", "T03", CommandAction.Ack, "night-shift", now, farm.AlertOf("T03"));
        farm.Send(ack);
        farm.Send(ack);
        farm.Send(ack with { Id = "again" });
        farm.Send(ack with { Turbine = "T99" });
        farm.Send(new OperatorCommand(
            "s", "T01", CommandAction.Shelve, "day-shift", now, farm.AlertOf("T01"), null, "Known.", now.AddHours(1)));
        farm.Send(new OperatorCommand("r", "T02", CommandAction.Rebaseline, "workshop", now, Signal: Signals.GearboxOil));
        farm.Cluster.Write(new("scada.commands", null, Traffic.Bytes("ack it")));
        Weather();

        for (var turbine = 0; turbine < Records.Length; turbine++)
            farm.Send(Records[turbine][30..], shift: turbine / 2);
        Weather();

        farm.Clock.Advance(TimeSpan.FromHours(2));
        Weather();
        return farm;

        void Weather()
        {
            farm.Schedule.Storm(turns);
            farm.Schedule.Settle();
        }
    }

    /// <summary>Each turbine's outputs in their order, and its last status.</summary>
    private static string[] Outputs(Farm farm)
    {
        var byTurbine = (string topic) => farm.Cluster.Texts(topic).GroupBy(text => TurbineField().Match(text).Value).OrderBy(g => g.Key);
        return
        [
            .. "scada.assessments scada.daily scada.alerts".Split().SelectMany(byTurbine).SelectMany(texts => texts),
            .. byTurbine("scada.status").Select(texts => texts.Last()),

            // Claims of aborted batches take up offsets between the commands.
            .. farm.Cluster.Texts("scada.rejects").Select(text => CommandOffset().Replace(text, "")).Order(),
        ];
    }

    [GeneratedRegex("\"turbine\":\"[^\"]*\"")]
    private static partial Regex TurbineField();

    [GeneratedRegex(@"(?<=commands\[0\])@\d+")]
    private static partial Regex CommandOffset();
}
