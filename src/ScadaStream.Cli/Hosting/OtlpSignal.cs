using System.Globalization;
using OpenTelemetry.Exporter;
using ScadaStream.Core;
using ScadaStream.Formats.Text;

namespace ScadaStream.Cli.Hosting;

/// <summary>
/// One signal that the OTEL_* variables ask to have exported. The SDK reads the general variables by itself, but it passes over a signal's
/// own, and takes an endpoint that it cannot read for localhost.
/// </summary>
internal sealed record OtlpSignal(Uri? Endpoint, OtlpExportProtocol Protocol, string? Headers, int? TimeoutMs)
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    public static bool SdkIsDisabled(Func<string, string?> environment) =>
        bool.TryParse(environment("OTEL_SDK_DISABLED"), out bool disabled) && disabled;

    /// <param name="signal">TRACES, METRICS or LOGS.</param>
    /// <returns>Null unless the variables ask for it.</returns>
    public static OtlpSignal? Read(string signal, Func<string, string?> environment)
    {
        string? Value(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;
        string Deciding(string setting) => Value($"{Prefix}{signal}_{setting}") is null ? Prefix + setting : $"{Prefix}{signal}_{setting}";
        UnusableInputException Wrong(string name, string wanted) => new($"{name} must be {wanted}, not {UserText.Quote(Value(name)!)}.");

        string exporter = $"OTEL_{signal}_EXPORTER", endpoint = Deciding("ENDPOINT");
        string[]? exporters = Value(exporter)?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        if (SdkIsDisabled(environment))
            return null;
        if (exporters?.All(name => name is "otlp" or "none" || (name == "prometheus" && signal == "METRICS")) == false)
            throw Wrong(exporter, "otlp or none");
        if (!(exporters?.Contains("otlp") ?? Value(endpoint) is not null))
            return null;

        // An address and headers may hold a password, so no error repeats them.
        Uri? address = null;
        if (Value(endpoint) is string url && !(Uri.TryCreate(url, UriKind.Absolute, out address) && address.Scheme is "http" or "https"))
            throw new UnusableInputException($"{endpoint} must be a URL that starts with http:// or https://.");
        string? headers = Value(Deciding("HEADERS"));
        if (headers?.Split(',').All(pair => pair.IndexOf('=', StringComparison.Ordinal) > 0) == false)
            throw new UnusableInputException($"{Deciding("HEADERS")} must be name=value pairs with commas between.");

        OtlpExportProtocol protocol = Value(Deciding("PROTOCOL")) switch
        {
            null or "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => throw Wrong(Deciding("PROTOCOL"), "grpc or http/protobuf"),
        };
        int? timeout = Value(Deciding("TIMEOUT")) is not string text ? null
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int milliseconds) && milliseconds > 0 ? milliseconds
            : throw Wrong(Deciding("TIMEOUT"), "a positive number of milliseconds");
        return new(endpoint == Prefix + "ENDPOINT" ? null : address, protocol, headers, timeout);
    }

    public void Apply(OtlpExporterOptions options)
    {
        if (Endpoint is not null)
            options.Endpoint = Endpoint;
        (options.Protocol, options.Headers) = (Protocol, Headers);
        options.TimeoutMilliseconds = TimeoutMs ?? options.TimeoutMilliseconds;
    }
}
