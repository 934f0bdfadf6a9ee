namespace NanoUpsampler.Files.Text;

/// <summary>Carries a column's times of day past midnight.</summary>
/// <remarks>Days count from the column's first, since seconds from any epoch would leave a double too few digits.</remarks>
internal sealed class DayCounter
{
    private int? firstDay;
    private int days;
    private Cell last;

    /// <summary>Takes each cell in turn. Any but a time of day is returned as it is.</summary>
    public Cell Continue(Cell cell)
    {
        if (cell.Kind != CellKind.Clock)
        {
            return cell;
        }

        // With no date that can be counted, midnight is a fall of over half a day, or any fall as the date changes.
        double fall = last.Value - cell.Value;
        bool isNextDay = fall > Unit.DaySeconds / 2 || (fall > 0 && cell.DateDigits != last.DateDigits);
        days = cell.Day > 0 ? cell.Day - (firstDay ??= cell.Day) : days + (isNextDay ? 1 : 0);
        last = cell;
        return cell with { Value = cell.Value + (days * (double)Unit.DaySeconds) };
    }
}
