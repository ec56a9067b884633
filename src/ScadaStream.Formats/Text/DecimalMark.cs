namespace ScadaStream.Formats.Text;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>How a file writes its numbers. The default is a point and no thousands separator.</summary>
/// <param name="OtherMarkGroups">Whether <c>1,204</c> among points, or <c>1.204</c> among commas, is above a thousand.</param>
internal readonly record struct NumberStyle(DecimalMark Mark, bool OtherMarkGroups);
