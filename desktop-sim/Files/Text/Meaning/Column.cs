namespace NanoUpsampler.Files.Text;

/// <summary>How a converter's codes become volts: a division of the screen is <paramref name="Codes"/> of them.</summary>
internal sealed record CodeScale(double PerDivision, int Codes);

/// <summary>A column that is read.</summary>
/// <param name="Index">From 0.</param>
/// <param name="Title">Its name, and its unit from wherever that was found.</param>
/// <param name="UnitFollows">The next cell of each row holds that row's unit.</param>
internal sealed record Column(int Index, Title Title, bool UnitFollows)
{
    /// <summary>Null unless it holds codes, and the settings give their scale.</summary>
    public CodeScale? Scale { get; init; }

    public override string ToString() => $"column {Index + 1}" + (Title.Name.Length > 0 ? $" ('{Title.Name.Excerpt()}')" : "");
}

/// <summary>The column that orders the rows: times, or a count of samples.</summary>
internal sealed record Axis(Column Column, bool IsIndex, Steps Steps)
{
    /// <summary>The columns of hours and minutes, where a time of day is spread over several and this is its smallest part.</summary>
    public Column[] LargerParts { get; init; } = [];
}
