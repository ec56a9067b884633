using System.Globalization;
using ScadaStream.EndToEnd.Tests.Service;

namespace ScadaStream.EndToEnd.Tests.Telemetry;

public sealed class TraceTests
{
    [Theory]
    [InlineData("grpc")]
    [InlineData("http/protobuf")]
    public async Task A_collector_gets_one_linked_trace_from_record_to_alert_with_metrics_and_logs(string protocol)
    {
        await using var collector = new OtlpReceiver(grpc: protocol == "grpc");
        using var service = new ObservedService(Exporting(await collector.Start(), protocol));
        service.Send(ObservedService.Records, ObservedService.TraceParent);
        service.SendGarbage(1);

        var alert = await service.FirstAlertHeaders();
        var trace = ObservedService.TraceOf(Stamp(alert));
        ReceivedSpan? Find(string name) => collector.Spans.SingleOrDefault(span => span.Trace == trace && span.Name == name);
        await service.Until(() => Find("process scada.records") is { } found && collector.Spans.Any(span => found.Links.Contains(span.Id)));

        var (process, send) = (Find("process scada.records")!, Find("send scada.alerts")!);
        Assert.Equal("00f067aa0ba902b7", process.Parent);
        Assert.Equal(process.Id, send.Parent);
        Assert.Equal(($"00-{trace}-{send.Id}-01", "gateway=north"), (alert["traceparent"], alert["tracestate"]));
        Assert.Equal(alert["ce_id"], send.Tags["messaging.message.id"]);
        Assert.Equal(("kafka", "scada.processor"), (process.Tags["messaging.system"], process.Tags["messaging.consumer.group.name"]));

        await service.Until(() => collector.Metrics.Contains("messaging.process.duration") && collector.Logs.Any(IsReject));
        var logged = collector.Logs.First(IsReject).Trace;
        await service.Until(() => collector.Spans.Any(span => span.Trace == logged));
        await service.Until(() => service.Process.Log.Contains($"\"trace_id\":\"{logged}\"", StringComparison.Ordinal));

        static bool IsReject((string Body, string) log) => log.Body.StartsWith("Records rejected", StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_every_exporter_off_nothing_connects_and_the_gateways_header_still_reaches_the_alert()
    {
        await using var collector = new OtlpReceiver(grpc: false);
        using var service = new ObservedService(
        [
            .. Exporting(await collector.Start(), "http/protobuf"),
            ("OTEL_TRACES_EXPORTER", "none"), ("OTEL_METRICS_EXPORTER", "none"), ("OTEL_LOGS_EXPORTER", "none"),
        ]);
        service.Send(ObservedService.Records, ObservedService.TraceParent);

        var alert = await service.FirstAlertHeaders();
        await Stop(service);

        Assert.Equal(ObservedService.TraceParent(Stamp(alert)), alert["traceparent"]);
        Assert.Equal(0, collector.Requests);
    }

    [Fact]
    public async Task A_collector_that_never_answers_holds_up_neither_alerts_nor_a_shutdown()
    {
        await using var collector = new OtlpReceiver(grpc: false, hangs: true);
        using var service = new ObservedService(
        [
            .. Exporting(await collector.Start(), "http/protobuf"),
            ("OTEL_EXPORTER_OTLP_TIMEOUT", "600000"), ("OTEL_BSP_MAX_QUEUE_SIZE", "16"),
        ]);
        service.Send(ObservedService.Records[..10], ObservedService.TraceParent);
        await service.Until(() => collector.Spans.Any() && collector.Metrics.Any() && collector.Logs.Any());

        service.Send(ObservedService.Records[10..], ObservedService.TraceParent);

        Assert.Contains("traceparent", await service.FirstAlertHeaders());
        await Stop(service);
    }

    [Fact]
    public async Task A_collector_that_refuses_is_reported_in_the_log()
    {
        await using var collector = new OtlpReceiver(grpc: true);
        using var service = new ObservedService(Exporting(await collector.Start(), "http/protobuf"));

        await service.Until(() => service.Process.Log.Contains("does not reach the collector", StringComparison.Ordinal));

        Assert.Null(service.Process.ExitCode);
    }

    [Fact]
    public async Task The_console_takes_its_settings_from_the_environment_and_exports_its_log()
    {
        await using var collector = new OtlpReceiver(grpc: true);
        using var service = new ObservedService();
        using var console = new ServiceProcess([], "console",
        [
            .. Exporting(await collector.Start(), "grpc"), ("SCADASTREAM_BOOTSTRAP", service.Broker.Bootstrap),
            ("SCADASTREAM_URLS", "http://127.0.0.1:0"), ("SCADASTREAM_LOG_FORMAT", "text"),
        ]);

        await service.Until(() => collector.Logs.Any() && collector.Metrics.Any() && console.Log.Length > 0);

        Assert.Contains(collector.Logs, log => log.Body.StartsWith("The console is at", StringComparison.Ordinal));
        Assert.Contains("INFO  The console is at", console.Log, StringComparison.Ordinal);
    }

    private static async Task Stop(ObservedService service)
    {
        service.Process.Signal("TERM");
        await service.Until(() => service.Process.ExitCode is not null);
        Assert.Equal(0, service.Process.ExitCode);
    }

    private static DateTimeOffset Stamp(Dictionary<string, string> alert) =>
        DateTimeOffset.Parse(alert["ce_time"], CultureInfo.InvariantCulture);

    private static (string, string)[] Exporting(string endpoint, string protocol) =>
    [
        ("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint), ("OTEL_EXPORTER_OTLP_PROTOCOL", protocol),
        ("OTEL_BSP_SCHEDULE_DELAY", "100"), ("OTEL_BLRP_SCHEDULE_DELAY", "100"), ("OTEL_METRIC_EXPORT_INTERVAL", "500"),
    ];
}
