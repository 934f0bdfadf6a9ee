namespace NanoUpsampler.Files.Text;

/// <summary>Puts what was found in a text file into words.</summary>
internal static class TextReport
{
    public static Contents Describe(TableSurvey survey, TableTiming timing, IEnumerable<string> guesses)
    {
        var (schema, table) = (survey.Schema, survey.Schema.Table);
        string[] names = [.. survey.Channels.Select((channel, i) => channel.Column.Title.Name is [_, ..] name ? name : $"CH{i + 1}")];
        bool isOneColumn = table.Width == 1 || (table.Dialect.SplitsLabels && table.Width == 2);
        string format = $"text ({survey.Reader.Lines.EncodingName}), {(isOneColumn ? "one column" : $"separated by {table.Dialect}")}, "
            + $"decimal {(table.Dialect.DecimalMark == ',' ? "comma" : "point")}, data from line {table.Body[0].Number}";
        var interpretation = new Interpretation(format, timing.TimeNote, Units(survey, names), timing.RateNote)
        {
            Skipped = [.. schema.Skipped, .. survey.Skipped],
        };
        var channelFaults = survey.Channels.Zip(names, ChannelFaults).SelectMany(faults => faults);
        string[] warnings = [.. guesses, .. schema.Warnings, .. timing.Warnings, .. RowFaults(schema, survey, timing), .. channelFaults];
        return new Contents(names, timing.Frames, timing.RateHz, IsVolts: true, interpretation, warnings)
        {
            UnevenSeconds = timing.Spacing == Spacing.Uneven ? survey.Times?.Elapsed * timing.UnitSeconds : null,
            StartSeconds = timing.StartSeconds,
        };
    }

    private static string Units(TableSurvey survey, string[] names)
    {
        var groups = survey.Channels.Zip(names).GroupBy(
            pair => pair.First.Column.Title.Unit switch
            {
                _ when pair.First.Column.Scale is { } scale => $"codes, {scale.Codes} to a division of {scale.PerDivision:G6} "
                    + (pair.First.Column.Title.UnitText is [_, ..] text ? text : "V"),
                { Quantity: Quantity.Volts, Exponent: 0 } => "volts",
                { Quantity: Quantity.Volts } unit => $"{unit}, converted to volts",
                _ when pair.First.Column.Title.UnitText is { Length: > 0 } text => $"{text}, taken as volts",
                _ => "none given, taken as volts",
            },
            pair => pair.Second).ToList();
        return groups.Count == 1 ? groups[0].Key : string.Join("; ", groups.Select(group => $"{string.Join(", ", group)}: {group.Key}"));
    }

    private static IEnumerable<string> RowFaults(TableSchema schema, TableSurvey survey, TableTiming timing)
    {
        if (survey.Damaged.Count > 0)
        {
            bool holdsFirst = timing.Spacing == Spacing.Even && survey.LostFirstRows > 0;
            string remedy = survey.Times is null ? "the sample before is held in its place"
                : holdsFirst ? "the nearest earlier sample, or else the first, is held in its place"
                : "it is left out";
            yield return $"no row of data can be read on {survey.Damaged}; {remedy}";
        }

        if (schema.Interleaving is { Labels: [string label] } && survey.WrongLabels.Count > 0)
        {
            yield return $"the label on {survey.WrongLabels} is not '{label.Excerpt()}', so another channel may be mixed in there";
        }

        if (survey.Times is null && survey.Interruptions.Count > 0)
        {
            yield return $"a blank or a comment on {survey.Interruptions} is not counted as a sample. "
                + "With no times, there is no telling whether one is missing there";
        }

        if (timing.Spacing == Spacing.Even && survey.Times is { Gaps: { Count: > 0 } gaps, MissingRows: long missing })
        {
            yield return $"there is a gap before {gaps}: {MessageText.Count(missing, "sample")} missing. "
                + "The sample before is held, so later ones keep their times";
        }

        if (timing.Spacing == Spacing.Even && survey.Times is { Repeats: { Count: > 0 } repeats })
        {
            yield return $"the time before is repeated on {repeats}; the repeat is left out";
        }

        if (survey.PartRowsAtEnd.Count > 0)
        {
            yield return $"it ends with an incomplete row on {survey.PartRowsAtEnd}, which is left out";
        }

        if (schema.Settings.RecordLength > timing.Frames + survey.PartRowsAtEnd.Count)
        {
            yield return $"its header counts {schema.Settings.RecordLength:0} samples and it holds {timing.Frames}: it may be cut short";
        }
    }

    private static IEnumerable<string> ChannelFaults(ChannelSurvey channel, string name)
    {
        const double MostLikelyVolts = 15;
        Title title = channel.Column.Title;
        if (channel.Missing.Count > 0)
        {
            yield return $"channel '{name}' has no number on {channel.Missing}; "
                + "the nearest earlier value, or else the first, is held there";
        }

        if (channel.OverRange.Count > 0)
        {
            yield return $"channel '{name}' is over range on {channel.OverRange}; it is held at the extreme seen elsewhere";
        }

        if (title.Quantity != Quantity.Volts && title.UnitText.Length > 0)
        {
            yield return $"channel '{name}' is in '{title.UnitText}', not volts; its numbers are taken as they stand";
        }
        else if (channel.Column is { Scale: null, Title: { UnitText: "", Unit.Exponent: 0 } }
            && channel.AllWhole && Math.Max(channel.Max, -channel.Min) > MostLikelyVolts)
        {
            yield return $"channel '{name}' holds only whole numbers, perhaps a converter's codes; they are taken as volts";
        }
    }
}
