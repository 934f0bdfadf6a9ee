using static NanoUpsampler.Unroller.Shape;

namespace NanoUpsampler.Unroller;

/// <summary>The pass over a block, with weights and state in locals.</summary>
internal static class PassText
{
    private const string EndGuarded = "if (--guardedInputs == 0) { path = freePath; } break;";

    public static string Of(Shape shape) => $$"""
        private protected override void Pass(ushort[] input, int count, ushort[] output, int firstPhase)
        {
            long[] row = _rows[firstPhase / RowWidth];
            int first = firstPhase % RowWidth;
            {{LoadWeights(shape)}}
            {{LoadState(shape)}}
            long[] offsets = _offsets;
            int factor = _factor;
            int freePath = (factor - firstPhase < PassWidth ? factor - firstPhase : PassWidth) - 1;
            int guardedPath = freePath + PassWidth;
            int guardedInputs = _guardedInputs;
            int path = guardedInputs == 0 ? freePath : guardedPath;
            int clipped = 0;
            int level;
            int end = count * factor;
            int at = firstPhase;
            do
            {
                int code = input[at / factor];
                {{InputText.Of(shape, "", "guardedInputs = _taps;\npath = guardedPath;")}}
                switch (path)
                {
                    {{Text.FallThrough(PassWidth, PassWidth, phase => Guarded(shape, phase), EndGuarded)}}
                    {{Text.FallThrough(PassWidth, 0, phase => Unguarded(shape, phase), "break;")}}
                }
            }
            while ((at += factor) < end);

            _clipped += clipped;
            if (firstPhase + PassWidth >= factor)
            {
                _guardedInputs = guardedInputs;
                {{StoreState(shape)}}
            }
        }
        """;

    /// <summary>Out of range, ~level >> 31 is 0 below and all ones above, which the cast cuts to the top code.</summary>
    private static string Guarded(Shape shape, int phase)
    {
        string level = $"({Sum(shape, phase)}) {(shape.IsBlend ? "<< 1 >> (Shift + 1)" : ">> Shift")}";
        return $"if ((uint)(level = (int)({level})) > {shape.TopCode}) {{ level = ~level >> 31; clipped++; }} "
            + $"{Output(phase)} = ({shape.CodeType})level;";
    }

    private static string Unguarded(Shape shape, int phase) => $"{Output(phase)} = ({shape.CodeType})(({Sum(shape, phase)}) >> Shift);";

    private static string Sum(Shape shape, int phase) => shape.Sum($"w{phase}", $"v{phase}");

    private static string Output(int phase) => $"output[at{Plus(phase)}]";

    private static string Plus(int number) => number == 0 ? "" : $" + {number}";

    private static string LoadWeights(Shape shape) => Text.Lines(Enumerable.Range(0, PassWidth).Select(phase => shape switch
    {
        { IsBlend: true } => $"long w{phase} = (row[first{Plus(phase)}] << 32) + 1;",
        { Taps: 2 } => $"long w{phase} = row[first{Plus(phase)}];",
        _ => $"long w{phase} = row[first{Plus(phase)}], v{phase} = row[first + {RowWidth + phase}];",
    }));

    private static string LoadState(Shape shape) => shape switch
    {
        { IsBlend: true } => "long previous = (int)_pair, slope = _offsetPerBias - 1;",
        { CanTrackBias: true } => """
            long pair = _pair, offsetPerBias = _offsetPerBias;
            int bias = _bias, firstSum = _firstSum, secondSum = _secondSum, lowestSafeBias = _lowestSafeBias, safeBiasSpan = _safeBiasSpan;
            bool tracksBias = _tracksBias;
            """,
        _ => "long pair = _pair, previousPair = _previousPair;\nint bias = _bias;",
    };

    private static string StoreState(Shape shape) => shape switch
    {
        { IsBlend: true } => "_pair = previous;",
        { CanTrackBias: true } => "_pair = pair;\n_bias = bias;\n_firstSum = firstSum;\n_secondSum = secondSum;",
        _ => "_pair = pair;\n_previousPair = previousPair;",
    };
}
