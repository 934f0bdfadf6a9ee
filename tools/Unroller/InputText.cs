namespace NanoUpsampler.Unroller;

/// <summary>What is done once for each input: find its offset, follow the bias, and move the history on.</summary>
internal static class InputText
{
    /// <param name="shape">The class.</param>
    /// <param name="state">"_" to work on the fields, "" on locals of the same names.</param>
    /// <param name="guard">Statements that switch saturation on.</param>
    public static string Of(Shape shape, string state, string guard) => Text.Lines(
        $$"""
        long offset = {{state}}offsets[code >> ScaledWeights.BandBits];
        if (offset == 0)
        {
            offset = (code & _tieBit) == 0 ? _evenOffset : _oddOffset;
            {{guard}}
        }

        """,
        shape.CanTrackBias ? FollowBias(state, guard) : null,
        MoveHistory(shape, state));

    // BiasTracker's sums. Only the pair's low lane outlives this input, so only that is moved to the new bias.
    private static string FollowBias(string state, string guard) => $$"""
        if ({{state}}tracksBias)
        {
            {{state}}firstSum += code - ({{state}}firstSum >> BiasTracker.Shift);
            {{state}}secondSum += ({{state}}firstSum >> BiasTracker.Shift) - {{state}}bias;
            {{state}}pair += {{state}}bias - ({{state}}bias = {{state}}secondSum >> BiasTracker.Shift);
            offset += {{state}}offsetPerBias * {{state}}bias;
            if ((uint)({{state}}bias - {{state}}lowestSafeBias) > (uint){{state}}safeBiasSpan)
            {
                {{guard}}
            }
        }

        """;

    private static string MoveHistory(Shape shape, string state)
    {
        string pair = state == "" ? "pair" : "long pair = _pair";
        return shape switch
        {
            { IsBlend: true } => "long pair = offset + previous + ((previous = code) * slope);",
            { Taps: 2 } => $"{pair} = ({state}pair << 32) + (code - {state}bias);",
            _ => $"""
                long older = {state}previousPair;
                {pair} = (({state}previousPair = {state}pair) << 32) + (code - {state}bias);
                """,
        };
    }
}
