namespace NanoUpsampler.Files.Text;

/// <summary>Carries a column's times of day past midnight.</summary>
/// <remarks>Days count from the column's first, since seconds from any epoch would leave a double too few digits.</remarks>
internal sealed class DayCounter
{
    private int? firstDay;
    private int days;
    private double lastSeconds;

    /// <summary>Takes each cell in turn. Any but a time of day is returned as it is.</summary>
    public Cell Continue(Cell cell)
    {
        if (cell.Kind != CellKind.Clock)
        {
            return cell;
        }

        // With no date that can be trusted, a fall of over half a day is midnight.
        days = cell.Day > 0 ? cell.Day - (firstDay ??= cell.Day) : days + (cell.Value < lastSeconds - (Unit.DaySeconds / 2) ? 1 : 0);
        lastSeconds = cell.Value;
        return cell with { Value = cell.Value + (days * (double)Unit.DaySeconds) };
    }
}
