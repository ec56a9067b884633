using ScadaStream.Core.Commands;
using ScadaStream.Kafka.Tests.Simulation;

namespace ScadaStream.Kafka.Tests.Processing;

public sealed class CommandTests
{
    private readonly Farm _farm = new();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_command_reaches_its_turbine_on_whichever_partition_the_gateway_chose(int shift)
    {
        _farm.Send(Ack(shift));
        _farm.Schedule.Settle();

        Assert.Equal(["raised", "acknowledged"], _farm.Field("alerts", "transition"));
        Assert.Equal("night-shift", _farm.Json("status")[^1].GetProperty("alerts")[0].GetProperty("acknowledged_by").GetString());
        Assert.Empty(_farm.Json("rejects"));
    }

    [Theory]
    [InlineData("T99", 0, "No record of turbine T99")]
    [InlineData("T01", 2, "in the future")]
    public void A_command_that_cannot_apply_is_rejected_once_with_its_reason(string turbine, int hoursAhead, string reason)
    {
        var ack = Ack(shift: 0);
        _farm.Send(ack with { Turbine = turbine, Time = ack.Time.AddHours(hoursAhead) });
        _farm.Schedule.Settle();

        Assert.Contains(reason, Assert.Single(_farm.Field("rejects", "message")));
        Assert.Equal(["scada.commands[0]@0"], _farm.Field("rejects", "source"));
    }

    [Fact]
    public void A_command_given_before_the_first_record_is_rejected_once_and_never_applied()
    {
        _farm.Send(new OperatorCommand(
            "1", "T01", CommandAction.Rebaseline, "workshop", _farm.Clock.GetUtcNow(), Signal: "gearbox_oil_temperature"));
        _farm.Send(Farm.Evening("T01"), shift: 1);
        _farm.Schedule.Settle();

        Assert.Single(_farm.Json("rejects"));
        Assert.Empty(_farm.Json("status")[^1].GetProperty("rebaselined").EnumerateObject());
    }

    private OperatorCommand Ack(int shift)
    {
        _farm.Send(Farm.Evening("T01"), shift);
        _farm.Schedule.Settle();
        return new("1", "T01", CommandAction.Ack, "night-shift", _farm.Clock.GetUtcNow(), _farm.AlertOf("T01"));
    }
}
