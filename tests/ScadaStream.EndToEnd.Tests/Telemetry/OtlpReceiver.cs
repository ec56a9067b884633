using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace ScadaStream.EndToEnd.Tests.Telemetry;

/// <summary>Receives OTLP on loopback. Field numbers are those of opentelemetry-proto 1.x.</summary>
internal sealed class OtlpReceiver : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Path, Proto Body)> _requests = [];
    private readonly WebApplication _app;

    /// <param name="hangs">Whether it takes requests and never answers.</param>
    public OtlpReceiver(bool grpc, bool hangs = false)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
            kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = grpc ? HttpProtocols.Http2 : HttpProtocols.Http1));
        _app = builder.Build();
        _app.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            _requests.Enqueue((context.Request.Path, new(body.ToArray()[(grpc ? 5 : 0)..])));
            if (hangs)
                await Task.Delay(Timeout.Infinite, context.RequestAborted);
            if (grpc)
            {
                context.Response.ContentType = "application/grpc";
                await context.Response.Body.WriteAsync(new byte[5]);
                context.Response.AppendTrailer("grpc-status", "0");
            }
        });
    }

    public int Requests => _requests.Count;

    public IEnumerable<ReceivedSpan> Spans => Items("trace").Select(span => new ReceivedSpan(
        span.Hex(1), span.Hex(2), span.Hex(4), span.Text(5), [.. span.All(13).Select(link => link.Hex(2))],
        span.All(9).ToDictionary(attribute => attribute.Text(1), attribute => attribute.All(2).First().Text(1))));

    public IEnumerable<string> Metrics => Items("metrics").Select(metric => metric.Text(1));

    public IEnumerable<(string Body, string Trace)> Logs => Items("logs").Select(log => (log.All(5).First().Text(1), log.Hex(9)));

    public async Task<string> Start()
    {
        await _app.StartAsync();
        return _app.Urls.Single();
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    // Each signal nests alike: request, resource, scope, item.
    private IEnumerable<Proto> Items(string signal) => _requests.Where(request => request.Path.Contains(signal, StringComparison.Ordinal))
        .SelectMany(request => request.Body.All(1)).SelectMany(resource => resource.All(2)).SelectMany(scope => scope.All(2));

    /// <summary>The length-delimited fields of a protobuf message.</summary>
    private sealed record Proto(byte[] Bytes)
    {
        public IEnumerable<Proto> All(int field)
        {
            using var reader = new BinaryReader(new MemoryStream(Bytes));
            while (reader.BaseStream.Position < Bytes.Length)
            {
                var key = reader.Read7BitEncodedInt();
                if ((key & 7) == 0)
                    reader.Read7BitEncodedInt64();
                var value = reader.ReadBytes((key & 7) switch { 0 => 0, 1 => 8, 5 => 4, _ => reader.Read7BitEncodedInt() });
                if (key >> 3 == field)
                    yield return new(value);
            }
        }

        public string Text(int field) => Encoding.UTF8.GetString(All(field).FirstOrDefault()?.Bytes ?? []);

        public string Hex(int field) => Convert.ToHexStringLower(All(field).FirstOrDefault()?.Bytes ?? []);
    }
}

internal sealed record ReceivedSpan(string Trace, string Id, string Parent, string Name, string[] Links, Dictionary<string, string> Tags);
