using ScadaStream.EndToEnd.Tests.Service;
using ScadaStream.Kafka.Embedded;

namespace ScadaStream.EndToEnd.Tests.Deployment;

public sealed class KcatExampleTests
{
    [Fact]
    public async Task The_examples_on_the_integration_page_raise_read_and_acknowledge_an_alert()
    {
        _ = InstalledTool.StartInfo("kcat");
        var examples = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "integration.md")).ReplaceLineEndings("\n")
            .Split("```sh\n")[1..].Select(block => block.Split("```")[0]).ToArray();
        Assert.Equal(3, examples.Length);
        using var broker = new EmbeddedBroker();
        using var farm = new Installation(broker.CreateTopics(partitions: 3));
        farm.Add();

        await Run(examples[0]);
        farm.Until(() => farm.Received["alerts"].Count > 0 && farm.Received["rejects"].Count > 0);
        await Run(examples[2]);
        farm.Until(() => farm.Received["alerts"].Count > 1);
        var read = await Run(examples[1]);

        Assert.Contains("ce_type=scadastream.alert.raised", read);
        Assert.Contains("ce_type=scadastream.alert.acknowledged", read);
        Assert.Contains("\"kind\":\"power_signal_lost\"", read);
        Assert.Contains("T07 {\"turbine\":\"T07\"", read);
        Assert.Contains("\"reason\":\"bad_time\"", read);

        async Task<string> Run(string script)
        {
            var shell = InstalledTool.StartInfo("sh", "-ec", script);
            shell.Environment["BROKERS"] = broker.Bootstrap;
            return (await Executable.Run(shell)).Succeeded().Output;
        }
    }
}
