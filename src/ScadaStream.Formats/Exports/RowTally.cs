namespace ScadaStream.Formats.Exports;

/// <summary>What became of every row. Headers, comments and empty lines are not rows.</summary>
internal sealed class RowTally
{
    public long Read => Used + Duplicate + Rejected + OutsideRange;

    public long Used { get; set; }

    public long Duplicate { get; set; }

    public long Rejected { get; set; }

    public long OutsideRange { get; set; }

    public void Clear() => Used = Duplicate = Rejected = OutsideRange = 0;

    public override string ToString() =>
        $"Read {Read:N0} {(Read == 1 ? "row" : "rows")}: {Used:N0} used, {Duplicate:N0} duplicate, {Rejected:N0} rejected"
        + (OutsideRange > 0 ? $", {OutsideRange:N0} outside --from and --until." : ".");
}
