namespace ScadaStream.Core.Records;

/// <summary>What a record must satisfy before a monitor sees it, whether it came from a file or a topic.</summary>
internal static class RecordLimits
{
    public const int MaxMessageBytes = 64 * 1024;
    public const int MaxSignals = 512;
    public const int MaxNameLength = 128;

    /// <summary>Gateways with an unset clock send 1970, 1980 (GPS) or 1899 (spreadsheets).</summary>
    public static readonly DateTimeOffset Earliest = new(1990, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Allows a drifting clock and a stamp at the interval's end, but not local time sent as UTC.</summary>
    public static readonly TimeSpan MaxAhead = TimeSpan.FromMinutes(30);

    public static Rejection? CheckTurbine(string turbine) => turbine switch
    {
        _ when string.IsNullOrWhiteSpace(turbine) => new(RejectReason.BadTurbine, "The turbine id is empty."),
        { Length: > MaxNameLength } =>
            new(RejectReason.BadTurbine, $"The turbine id has {turbine.Length} characters; the limit is {MaxNameLength}."),
        _ when turbine.AsSpan().ContainsAnyInRange('\0', '\x1f') || turbine.AsSpan().ContainsAnyInRange('\x7f', '\x9f') =>
            new(RejectReason.BadTurbine, "The turbine id has a control character in it."),
        _ => null,
    };

    public static Rejection? CheckTime(DateTimeOffset time, DateTimeOffset now) =>
        time < Earliest
            ? new(RejectReason.BadTime, $"The stamp {time.UtcDateTime:s}Z is before {Earliest.Year}; check the gateway's clock.")
        : time - MaxAhead > now
            ? new(RejectReason.BadTime, $"The stamp {time.UtcDateTime:s}Z is in the future; check the clock and the time zone.")
        : null;
}
