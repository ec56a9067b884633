using ScadaStream.Core.Alerts;
using ScadaStream.Core.Commands;
using ScadaStream.Core.Records;
using static ScadaStream.Core.Alerts.AlertTransition;
using static ScadaStream.TestKit.SampleRecords;

namespace ScadaStream.Core.Tests.Alerts;

public sealed class ThermalAlertTests
{
    private const string Oil = Signals.GearboxOil;

    [Fact]
    public void A_sudden_rise_is_critical_within_the_hour_and_clears_once()
    {
        var row = 0;

        var run = new MonitorRun().Feed(Healthy("T1", 2 * PerDay).Change(Oil, 100, 124, oil => oil + Math.Min(30, 5 * ++row)));

        Assert.Equal([(AlertKind.Overheating, Raised), (AlertKind.Overheating, Cleared)],
            run.Alerts.Select(alert => (alert.Kind, alert.Transition)));
        Assert.InRange(run.Alerts[0].Time, At(100), At(106));
        Assert.Equal(Severity.Critical, run.Alerts[0].Severity);
        Assert.Matches(@"^Gearbox oil is at \d+ °C, \d+ K above", run.Alerts[0].Message);
        Assert.Contains("oil cooler", run.Alerts[0].Action);
        Assert.Single(run.Alerts.DistinctBy(alert => alert.Alert));
    }

    [Fact]
    public void A_low_reading_that_recovers_is_no_overheat() =>
        Assert.Empty(new MonitorRun().Feed(Healthy("T1", PerDay).Change(Oil, 60, 72, oil => oil - 28)).Alerts);

    [Theory]
    [InlineData("T1", Signals.Power, 0)]
    [InlineData("T1", Signals.AmbientTemperature, double.NaN)]
    [InlineData("unseen", Signals.PitchAngle, double.NaN)]
    public void A_part_far_hotter_than_ever_is_critical_even_with_no_band(string turbine, string signal, double value)
    {
        var row = 0;
        var records = Healthy(turbine, 70).Change(signal, 60, 70, _ => value).Change(Oil, 60, 70, oil => oil + Math.Min(80, 20 * ++row));

        var notice = Assert.Single(new MonitorRun(turbine: turbine).Feed(records).Notices, notice => notice.Signal == Oil);

        Assert.Equal((AlertKind.Overheating, Severity.Critical), (notice.Kind, notice.Severity));
    }

    [Fact]
    public void A_fault_while_an_offset_is_learnt_cannot_all_become_normal()
    {
        var run = new MonitorRun(turbine: "unseen").Feed(Healthy("unseen", 9 * PerDay).Change(Oil, 0, int.MaxValue, oil => oil + 18));

        Assert.Equal(8, Assert.Single(run.Notices).Evidence["excess_k"], 0.2);
    }

    [Fact]
    public void One_hot_reading_is_no_alert() =>
        Assert.Empty(new MonitorRun().Feed(Healthy("T1", PerDay).Change(Oil, 100, 101, oil => oil + 25)).Alerts);

    [Fact]
    public void A_rise_too_slow_for_a_step_is_caught_once_the_part_is_hotter_than_it_ever_was()
    {
        var row = 0;

        var notice = new MonitorRun().Feed(Healthy("T1", PerDay).Change(Oil, 20, PerDay, oil => oil + (0.3 * ++row))).Notices[0];

        Assert.Equal(AlertKind.Overheating, notice.Kind);
        Assert.InRange(notice.Evidence["measured_c"], 75, 78);
    }

    // 0.25 K a day passes 3 K on day 12, and the fourth day above it ends day 16.
    [Fact]
    public void A_slow_drift_is_an_advisory_first_and_escalates_as_it_worsens()
    {
        var row = 0;

        var notices = new MonitorRun().Feed(Healthy("T1", 44 * PerDay).Change(Oil, 0, int.MaxValue, oil => oil + (0.25 * row++ / PerDay)))
            .Notices;

        Assert.All(notices, notice => Assert.Equal(AlertKind.TemperatureTrend, notice.Kind));
        Assert.Equal([(Raised, Severity.Advisory), (Escalated, Severity.Warning), (Escalated, Severity.Warning)],
            notices.Select(n => (n.Transition, n.Severity)));
        Assert.Equal(Start.AddDays(16), notices[0].Time);
    }

    [Fact]
    public void Three_warm_days_are_no_trend() =>
        Assert.Empty(new MonitorRun().Feed(Healthy("T1", 14 * PerDay).Change(Oil, 5 * PerDay, 8 * PerDay, oil => oil + 8)).Alerts);

    [Fact]
    public void A_trend_that_hovers_at_its_threshold_does_not_chatter()
    {
        var row = 0;

        var run = new MonitorRun()
            .Feed(Healthy("T1", 80 * PerDay).Change(Oil, 0, 60 * PerDay, oil => oil + (row++ / (6 * PerDay) % 2 == 0 ? 3.5 : 1)));

        Assert.Equal([Raised, Cleared], run.Alerts.Select(alert => alert.Transition));
    }

    [Fact]
    public void An_old_peak_does_not_hide_a_new_rise_and_the_escalation_needs_a_new_acknowledgement()
    {
        var records = Healthy("T1", 40 * PerDay).Change(Oil, 0, int.MaxValue, oil => oil + 4)
            .Change(Oil, 0, 8 * PerDay, oil => oil + 6).Change(Oil, 30 * PerDay, int.MaxValue, oil => oil + 4);
        var run = new MonitorRun().Feed(records[..(20 * PerDay)]);
        run.Apply(new("1", "T1", CommandAction.Ack, "night-shift", At(20 * PerDay), run.Alerts[0].Alert));

        run.Feed(records[(20 * PerDay)..]);

        Assert.Equal([Raised, Acknowledged, Escalated], run.Alerts.Select(alert => alert.Transition));
        Assert.Null(run.State.Status()!.Alerts[0].AcknowledgedBy);
    }

    [Fact]
    public void A_standing_trend_does_not_hide_an_overheat()
    {
        var records = Healthy("T1", 9 * PerDay).Change(Oil, 0, int.MaxValue, oil => oil + 5)
            .Change(Oil, 8 * PerDay, (8 * PerDay) + 12, oil => oil + 20);

        Assert.Equal([AlertKind.TemperatureTrend, AlertKind.Overheating], new MonitorRun().Feed(records)
            .Notices.Select(notice => notice.Kind));
    }
}
