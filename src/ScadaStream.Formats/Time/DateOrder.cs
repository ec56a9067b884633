namespace ScadaStream.Formats.Time;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,

    /// <summary>Needed only where the year has two digits.</summary>
    YearFirst,
}
