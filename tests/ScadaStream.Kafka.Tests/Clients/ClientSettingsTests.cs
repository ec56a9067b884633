using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using ScadaStream.Core;
using ScadaStream.Kafka.Clients;

namespace ScadaStream.Kafka.Tests.Clients;

public sealed class ClientSettingsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly ClientSettingsReader _reader = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_flag_beats_the_environment_which_beats_the_file()
    {
        _reader.AddFile(_folder.Write("kafka.properties", "# Ours\nclient.id=file\n\nclient.rack = file\nsasl.username=a=b#c\n"));
        _reader.AddEnvironment(new Dictionary<string, string>
        {
            ["SCADASTREAM_RDKAFKA_CLIENT_ID"] = "variable",
            ["SCADASTREAM_RDKAFKA_CLIENT_RACK"] = "variable",
            ["SCADASTREAM_RDKAFKA_LOG__LEVEL"] = "3",
            ["SCADASTREAM_RDKAFKA_SASL_PASSWORD_FILE"] = _folder.Write("password", " open sesame\r\n"),
            ["SCADASTREAM_KAFKA_PORT"] = "9092",
        });
        _reader.AddFlag("client.id=flag");

        Assert.Equal(
            ["client.id=flag", "client.rack=variable", "log_level=3", "sasl.password= open sesame", "sasl.username=a=b#c"],
            _reader.Settings.Select(setting => $"{setting.Key}={setting.Value}").Order());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_saved_on_Windows_is_read(string encoding)
    {
        File.WriteAllText(_folder["kafka.properties"], "client.id=nørd\r\n", Encoding.GetEncoding(encoding));

        _reader.AddFile(_folder["kafka.properties"]);

        Assert.Equal("nørd", _reader.Settings["client.id"]);
    }

    [Theory]
    [InlineData("sasl.password=sesame", "SCADASTREAM_RDKAFKA_SASL_PASSWORD")]
    [InlineData("sasl.password sesame=", "name=value")]
    [InlineData("isolation.level=sesame", "isolation.level")]
    [InlineData("group.protocol=consumer", "group.protocol can only be classic")]
    public void An_unusable_flag_is_refused_without_its_value(string flag, string cause)
    {
        var message = Assert.Throws<UnusableInputException>(() => _reader.AddFlag(flag)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("sesame", message);
    }

    [Fact]
    public void A_folder_in_place_of_the_file_is_called_a_folder() =>
        Assert.Contains("is a folder", Assert.Throws<UnusableInputException>(() => _reader.AddFile(_folder.Root)).Message);

    [Fact]
    public void A_secret_that_librdkafka_quotes_is_blanked()
    {
        _reader.AddFile(_folder.Write("kafka.properties", "sasl.password=sesame\nsecurity.protocol=sesame"));
        var clients = new KafkaClients(new("127.0.0.1:1", new("scada")) { ClientSettings = _reader.Settings }, NullLogger.Instance);

        var refusal = Assert.Throws<UnusableInputException>(clients.Admin).ToString();

        Assert.Contains("security.protocol", refusal);
        Assert.DoesNotContain("sesame", refusal);
    }
}
