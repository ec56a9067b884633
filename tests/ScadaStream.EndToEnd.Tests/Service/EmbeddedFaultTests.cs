using ScadaStream.Kafka.Embedded;

namespace ScadaStream.EndToEnd.Tests.Service;

/// <summary>The embedded broker does not enforce transactions, so it is the broker that at-least-once mode is for.</summary>
public sealed class EmbeddedFaultTests
{
    [Fact]
    public async Task With_processes_killed_added_and_cut_off_under_load_the_set_of_events_is_that_of_replay()
    {
        using var broker = new EmbeddedBroker();
        using var farm = new Installation(broker.CreateTopics(partitions: 4));
        var first = farm.Add("--at-least-once");
        ServiceProcess? second = null;

        farm.UnderLoad(() => second = farm.Add("--at-least-once"));
        farm.UnderLoad(first.Kill);
        farm.UnderLoad(() =>
        {
            broker.Disconnect();
            farm.Until(() => second!.Log.Contains("session timed out", StringComparison.Ordinal));
            broker.Reconnect();
            farm.Reconnect();
        });

        await farm.AssertSameAsReplay(allowRepeats: true);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SIGTERM_ends_the_service_in_good_order_whether_or_not_the_broker_is_there(bool brokerAway)
    {
        using var broker = new EmbeddedBroker();
        using var farm = new Installation(broker.CreateTopics(partitions: 2));
        var service = farm.Add();
        farm.Send(20);
        if (brokerAway)
            broker.Disconnect();

        service.Signal("TERM");
        farm.Until(() => service.ExitCode is not null);

        // Past ten seconds the command line gives up on the service, and exits with 143.
        Assert.Equal(0, service.ExitCode);
    }
}
