namespace ScadaStream.Core.Records;

/// <summary>From <paramref name="From"/> up to, and not including, <paramref name="Until"/>.</summary>
internal readonly record struct TimeRange(DateTimeOffset From, DateTimeOffset Until)
{
    public static TimeRange All { get; } = new(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);

    public bool Contains(DateTimeOffset time) => From <= time && time < Until;
}
