using System.Text;

namespace NanoUpsampler.Files.Text;

/// <summary>Puts what was found in a text file into words.</summary>
internal static class TextReport
{
    public static Contents Describe(Encoding encoding, Reading reading, Timing timing)
    {
        var (layout, survey) = (reading.Layout, reading.Survey);
        string[] names = [.. survey.Channels.Select((channel, i) => channel.Column.Title.Name is { Length: > 0 } name ? name : $"CH{i + 1}")];
        NumericBlock block = layout.Block;
        bool isOneColumn = block.Width == 1 || (block.Dialect.PartsLabels && block.Width == 2);
        string format = $"text ({encoding.WebName}), {(isOneColumn ? "one column" : $"separated by {block.Dialect}")}, "
            + $"decimal {(block.Dialect.DecimalMark == ',' ? "comma" : "point")}, data from line {block.Body[0].Number}";
        var interpretation = new Interpretation(format, timing.TimeNote, Units(survey, names), timing.RateNote)
        {
            Skipped = [.. layout.Skipped, .. survey.Skipped],
        };
        var channelFaults = survey.Channels.Zip(names, ChannelFaults).SelectMany(faults => faults);
        string[] warnings = [.. reading.Warnings, .. layout.Warnings, .. timing.Warnings, .. RowFaults(layout, survey, timing), .. channelFaults];
        return new Contents(names, timing.Frames, timing.RateHz, IsVolts: true, interpretation, warnings)
        {
            UnevenSeconds = timing.Spacing == Spacing.Uneven ? survey.Times?.Elapsed * timing.UnitSeconds : null,
        };
    }

    private static string Units(Survey survey, string[] names)
    {
        var groups = survey.Channels.Zip(names).GroupBy(
            pair => pair.First.Column.Title.Unit switch
            {
                { Quantity: Quantity.Volts, Exponent: 0 } => "volts",
                { Quantity: Quantity.Volts } unit => $"{unit}, converted to volts",
                _ when pair.First.Column.Title.UnitText is { Length: > 0 } text => $"{text}, taken as volts",
                _ => "none given, taken as volts",
            },
            pair => pair.Second).ToList();
        return groups.Count == 1 ? groups[0].Key : string.Join("; ", groups.Select(group => $"{string.Join(", ", group)}: {group.Key}"));
    }

    private static IEnumerable<string> RowFaults(Layout layout, Survey survey, Timing timing)
    {
        if (survey.Damaged.Count > 0)
        {
            string remedy = survey.Times is null ? "the sample before is held in its place"
                : timing.Spacing == Spacing.Even && survey.LostFirstRows > 0 ? "the nearest earlier sample, or else the first, is held in its place"
                : "it is left out";
            yield return $"no row of data can be read on {survey.Damaged}; {remedy}";
        }

        if (layout.Turns is { Labels: [string label] } && survey.OutOfTurn.Count > 0)
        {
            yield return $"the label on {survey.OutOfTurn} is not '{Wording.Excerpt(label)}', so another channel may be mixed in there";
        }

        if (survey.Times is null && survey.Interruptions.Count > 0)
        {
            yield return $"a blank or a comment on {survey.Interruptions} is not counted as a sample. With no times, there is no telling whether one is missing there";
        }

        if (survey.Times is { } times && timing.Spacing == Spacing.Even)
        {
            if (times.Gaps.Count > 0)
            {
                yield return $"there is a gap before {times.Gaps}: {Wording.Count(times.MissingRows, "sample")} missing. The sample before is held, so later ones keep their times";
            }

            if (times.Repeats.Count > 0)
            {
                yield return $"the time before is repeated on {times.Repeats}; the repeat is left out";
            }
        }

        if (survey.PartRowsAtEnd.Count > 0)
        {
            yield return $"it ends with an incomplete row on {survey.PartRowsAtEnd}, which is left out";
        }

        if (layout.Settings.RecordLength > timing.Frames + survey.PartRowsAtEnd.Count)
        {
            yield return $"its header counts {layout.Settings.RecordLength:0} samples and it holds {timing.Frames}: it may be cut short";
        }
    }

    private static IEnumerable<string> ChannelFaults(ChannelSurvey channel, string name)
    {
        const double LargestLikelyVolts = 15;
        Title title = channel.Column.Title;
        if (channel.Missing.Count > 0)
        {
            yield return $"channel '{name}' has no number on {channel.Missing}; the nearest earlier value, or else the first, is held there";
        }

        if (channel.OverRange.Count > 0)
        {
            yield return $"channel '{name}' is over range on {channel.OverRange}; it is held at the extreme seen elsewhere";
        }

        if (title.Unit.Quantity != Quantity.Volts && title.UnitText.Length > 0)
        {
            yield return $"channel '{name}' is in '{title.UnitText}', not volts; its numbers are taken as they stand";
        }
        else if (title is { UnitText: "", Unit.Exponent: 0 } && channel.AllWhole && Math.Max(channel.Max, -channel.Min) > LargestLikelyVolts)
        {
            yield return $"channel '{name}' holds only whole numbers, perhaps a converter's codes; they are taken as volts";
        }
    }
}
