namespace ScadaStream.Core.Records;

/// <summary>Why an input cannot be used: a code to count by, and a sentence that names the cause.</summary>
internal sealed record Rejection(RejectReason Reason, string Message);

internal enum RejectReason
{
    /// <summary>Not JSON, or a row that does not fit its header.</summary>
    Malformed,
    BadTurbine,
    BadTime,
    BadValue,
    TooLarge,

    /// <summary>The message's key is not its turbine's id, so it may be on another turbine's partition.</summary>
    WrongKey,
    WrongInterval,

    /// <summary>Older than the turbine's memory of stamps, so it cannot be told from a resent record.</summary>
    TooOld,
    TooManyTurbines,
    BadCommand,
}

/// <summary>An unusable input, kept whole so that it can be mended and sent again.</summary>
/// <param name="Source">Its place: <c>file:line</c>, or <c>topic[partition]@offset</c>.</param>
internal sealed record RejectedInput(string Source, string? Turbine, Rejection Rejection, ReadOnlyMemory<byte> Original);
