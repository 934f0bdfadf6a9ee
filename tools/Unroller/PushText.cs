using static NanoUpsampler.Unroller.Shape;

namespace NanoUpsampler.Unroller;

/// <summary>One input at a time, as the firmware needs it: codes for the 8-bit DAC, or frames for I2S. Every index is a constant.</summary>
internal static class PushText
{
    private const string Guard = "_guardedInputs = _taps;";

    // A field is cheaper to load than an element. These are as many phases as the firmware makes at once.
    private const int FieldPhases = 8;

    public static string? Fields(Shape shape) => shape is { OutBits: 8, IsBlend: false }
        ? $"private readonly long {string.Join(", ", WeightFields(shape).Select(field => field.Name))};\n"
            + $"private long _offset{(shape.Taps == 2 ? "" : ", _olderPair")};\n"
            + "private readonly int _firstRestPhase;\nprivate int _restPhase;\n"
        : null;

    public static string? LoadFields(Shape shape) => shape is { OutBits: 8, IsBlend: false }
        ? Text.Lines(WeightFields(shape).Select(field => $"{field.Name} = _firstRow[{field.Index}];")
            .Append("_firstRestPhase = _lastPhase < RestWidth ? _lastPhase : RestWidth;"))
        : null;

    public static string Of(Shape shape) => shape.OutBits == 8 ? Codes(shape) : Frames(shape);

    private static IEnumerable<(string Name, int Index)> WeightFields(Shape shape) =>
        from pair in Enumerable.Range(0, shape.Taps / 2)
        from phase in Enumerable.Range(0, FieldPhases)
        select ($"_{"wv"[pair]}{phase}", (pair * RowWidth) + phase);

    // Saturating takes twice as long, so then only the first output is made at once, and the others a few at a time.
    private static string Codes(Shape shape) => $$"""
        internal override void PushUnchecked(int code, ushort[] output)
        {
            Begin(code, output);
            while (HasRest)
            {
                WriteRest(output);
            }
        }

        internal override void Begin(int code, ushort[] output)
        {
            if (!_canBegin)
            {
                if (_lastPhase >= PassWidth)
                {
                    base.PushUnchecked(code, output);
                    return;
                }

                Start(code);
            }

            {{InputText.Of(shape, "_", Guard)}}
            if (_guardedInputs == 0)
            {
                switch (_lastPhase)
                {
                    {{Text.FallThrough(PassWidth, 0, phase => $"output[{phase}] = (byte)(({Sum(shape, phase)}) >> Shift);", "break;")}}
                }

                return;
            }

            long sum;
            {{Saturated(shape, 0, "_clipped")}}
            _guardedInputs--;
            _offset = offset;
            _restPhase = _firstRestPhase;
            {{Text.Lines(shape.Taps == 2 ? null : "_olderPair = older;", "HasRest = true;")}}
        }

        internal override void WriteRest(ushort[] output)
        {
            long sum, pair = _pair, offset = _offset{{(shape.Taps == 2 ? "" : ", older = _olderPair")}};
            int clipped = 0;
            int phase = _restPhase;
            switch (phase)
            {
                {{Text.Lines(Enumerable.Sequence(1, PassWidth - 1, RestWidth).Select(first => RestPart(shape, first)))}}
            }

            _clipped += clipped;
            if (HasRest = phase < _lastPhase)
            {
                _restPhase = phase + RestWidth < _lastPhase ? phase + RestWidth : _lastPhase;
            }
        }
        """;

    private static string RestPart(Shape shape, int first) =>
        Text.FallThrough(Math.Min(RestWidth, PassWidth - first), first, index => Saturated(shape, first + index, "clipped"), "break;");

    // Out of range, ~sum >> 63 is 0 below and all ones above, which the cast cuts to the top code.
    private static string Saturated(Shape shape, int phase, string counter) =>
        $"if ((ulong)(sum = {Sum(shape, phase)}) < 256UL << Shift) {{ output[{phase}] = (byte)(sum >> Shift); }} "
        + $"else {{ output[{phase}] = (byte)(~sum >> 63); {counter}++; }}";

    private static string Sum(Shape shape, int phase) => phase < FieldPhases
        ? shape.Sum($"_w{phase}", $"_v{phase}")
        : shape.Sum($"_firstRow[{phase}]", $"_firstRow[{RowWidth + phase}]");

    private static string Frames(Shape shape)
    {
        string history = shape.Taps == 2 ? "pair" : "pair, older";
        string parameters = shape.Taps == 2 ? "long pair" : "long pair, long older";
        return $$"""
            internal override void PushFrames(int code, byte[] frames, ushort[] scratch)
            {
                if (!_started)
                {
                    Start(code);
                }

                {{InputText.Of(shape, "_", Guard)}}

                // Two's complement is the code less its middle.
                offset -= 32768L << Shift;
                int lastPhase = _lastPhase;
                int guarded = 0;
                if (_guardedInputs != 0)
                {
                    _guardedInputs--;
                    guarded = RowWidth;
                }

                if (lastPhase >= RowWidth)
                {
                    WriteFrames(frames, _rows[1], {{history}}, offset, guarded + lastPhase - RowWidth);
                    System.Array.Copy(frames, 0, frames, 4 * RowWidth, 4 * (_factor - RowWidth));
                    lastPhase = RowWidth - 1;
                }

                WriteFrames(frames, _firstRow, {{history}}, offset, guarded + lastPhase);
            }

            private void WriteFrames(byte[] frames, long[] row, {{parameters}}, long offset, int path)
            {
                long wide;
                long half = 32768;
                int clipped = 0;
                switch (path)
                {
                    {{Text.FallThrough(RowWidth, RowWidth, phase => GuardedFrame(shape, phase), "_clipped += clipped; break;")}}
                    {{Text.FallThrough(RowWidth, 0, phase => Frame(phase, $"(wide = {Level(shape, phase)})", "wide"), "break;")}}
                }
            }
            """;
    }

    // The test uses the operations that the sum does, and no comparison, which keeps less of the interpreter in the cache.
    // Out of range, the sign turns 32767 into itself or into -32768.
    private static string GuardedFrame(Shape shape, int phase) =>
        $"if (((wide = {Level(shape, phase)}) + half) >> 16 != 0) {{ wide = (wide >> 63) ^ 32767; clipped++; }} "
        + Frame(phase, "wide", "wide");

    private static string Frame(int phase, string low, string high) =>
        $"frames[{4 * phase}] = (byte){low}; frames[{(4 * phase) + 1}] = (byte)({high} >> 8);";

    private static string Level(Shape shape, int phase) => $"({shape.Sum($"row[{phase}]", $"row[{RowWidth + phase}]")}) >> Shift";
}
