using static NanoUpsampler.Unroller.Shape;

namespace NanoUpsampler.Unroller;

/// <summary>One input at a time, as the firmware needs it: codes for the 8-bit DAC, or frames for I2S. Every index is a constant.</summary>
internal static class PushText
{
    private const string Guard = "_guardedInputs = _taps;";

    public static string Of(Shape shape) => shape.OutBits == 8 ? Codes(shape) : Frames(shape);

    private static string Codes(Shape shape) => $$"""
        internal override void Begin(int code, ushort[] output)
        {
            if (!_canBegin)
            {
                base.Begin(code, output);
                return;
            }

            {{InputText.Of(shape, "_", Guard)}}
            long[] row = _rows[0];
            if (_guardedInputs == 0)
            {
                switch (_factor - 1)
                {
                    {{Text.FallThrough(PassWidth, 0, phase => $"output[{phase}] = (byte)({Level(shape, phase)});", "break;")}}
                }

                return;
            }

            int level;
            int clipped = 0;
            switch (_factor - 1)
            {
                {{Text.FallThrough(PassWidth, 0, phase => PassText.Saturated(shape, Level(shape, phase), $"output[{phase}]", "clipped"), "break;")}}
            }

            _guardedInputs--;
            Clipped += clipped;
        }
        """;

    private static string Frames(Shape shape)
    {
        string history = shape.Taps == 2 ? "pair" : "pair, older";
        return $$"""
            internal override void PushFrames(int code, byte[] frames, ushort[] scratch)
            {
                if (!_started)
                {
                    base.PushFrames(code, frames, scratch);
                    return;
                }

                {{InputText.Of(shape, "_", Guard)}}

                // Two's complement is the code less its middle.
                offset -= 32768L << Shift;
                int lastPhase = _factor - 1;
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

                WriteFrames(frames, _rows[0], {{history}}, offset, guarded + lastPhase);
            }

            private void WriteFrames(byte[] frames, long[] row, long {{history.Replace(", ", ", long ", StringComparison.Ordinal)}}, long offset, int path)
            {
                long wide;
                int level;
                int clipped = 0;
                switch (path)
                {
                    {{Text.FallThrough(RowWidth, RowWidth, phase => GuardedFrame(shape, phase), "Clipped += clipped; break;")}}
                    {{Text.FallThrough(RowWidth, 0, phase => Frame(phase, $"(wide = {Level(shape, phase)})", "wide"), "break;")}}
                }
            }
            """;
    }

    // Out of range, the sign turns 32767 into itself or into -32768.
    private static string GuardedFrame(Shape shape, int phase) =>
        $"if ((level = (int)({Level(shape, phase)})) != (short)level) {{ level = (level >> 31) ^ 32767; clipped++; }} {Frame(phase, "level", "level")}";

    private static string Frame(int phase, string low, string high) => $"frames[{4 * phase}] = (byte){low}; frames[{(4 * phase) + 1}] = (byte)({high} >> 8);";

    private static string Level(Shape shape, int phase) => $"({shape.Sum($"row[{phase}]", $"row[{RowWidth + phase}]")}) >> Shift";
}
