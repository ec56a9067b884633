namespace ScadaStream.Formats.Exports;

/// <summary>What became of every row. Headers, comments and empty lines are not rows.</summary>
internal sealed class RowTally
{
    public long Read => Used + Averaged + Duplicate + Rejected + OutsideRange;

    /// <summary>The records given.</summary>
    public long Used { get; set; }

    /// <summary>The rows that went into ten-minute means, beyond the one that each mean counts as.</summary>
    public long Averaged { get; set; }

    public long Duplicate { get; set; }

    public long Rejected { get; set; }

    public long OutsideRange { get; set; }

    public void Clear() => Used = Averaged = Duplicate = Rejected = OutsideRange = 0;

    public override string ToString() =>
        $"Read {Read:N0} {(Read == 1 ? "row" : "rows")}: {Used + Averaged:N0} used"
        + (Averaged > 0 ? $" in {Used:N0} ten-minute records" : "") + $", {Duplicate:N0} duplicate, {Rejected:N0} rejected"
        + (OutsideRange > 0 ? $", {OutsideRange:N0} outside --from and --until." : ".");
}
