namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Runs each path on inputs whose outputs are known from the formulas. Each case checks the outputs of its last input.
    /// </summary>
    internal static class SelfTest
    {
        /// <returns>Null if every answer is right, or else the first that is not.</returns>
        public static string Run() =>
            Check("hold", 8, new[] { 4095 }, new[] { 255, 255 })
            ?? Check("linear", 8, new[] { 0, 4095 }, new[] { 64, 128, 192, 255 })

            // 1600 codes below the middle are 100 at the output, and h is .28, .52, .72, .88 and 1.
            ?? Check("min-norm", 8, new[] { 2048, 448 }, new[] { 100, 76, 56, 40, 28 })

            // 16,000 × cos(π/4) is 11,313.7.
            ?? Check("sine-lobe", 16, new[] { 2048, 3048 }, new[] { 44082, 48768 })

            // Half way the weights are (-1, 9, 9, -1)/16, so a step undershoots and must saturate.
            ?? Check("lagrange4", 8, new[] { 0, 4080 }, new[] { 0, 0 })
            ?? Check("lagrange4", 16, new[] { 2048, 2048, 1024, 1024 }, new[] { 24576, 16384 })
            ?? Check("farrow4", 16, new[] { 2048, 3072 }, new[] { 31744, 32768 })

            // The outermost weights are 3/256 and -5/2048.
            ?? Check("lagrange6", 8, new[] { 2048, 3072 }, new[] { 129, 128 })
            ?? Check("lagrange8", 16, new[] { 2048, 0 }, new[] { 32848, 32768 })

            // The response starts (1, 3, 6)/9.
            ?? Check("cic3-direct", 8, new[] { 0, 1440 }, new[] { 10, 30, 60 });

        /// <summary>The factor is the number of answers.</summary>
        public static string Check(string kernel, int outBits, int[] codes, int[] answers)
        {
            var scaling = new Scaling(Settings.AdcBits, outBits, Scaling.MidBias);
            var upsampler = Upsampler.CreateFor(Kernels.Build(kernel, answers.Length), scaling, Feeding.Inputs);
            ushort[] outputs = new ushort[answers.Length];
            foreach (int code in codes)
            {
                upsampler.Push(code, outputs);
            }

            for (int phase = 0; phase < answers.Length; phase++)
            {
                if (outputs[phase] != answers[phase])
                {
                    return $"{kernel} at {outBits} bits gave {outputs[phase]} for output {phase}, not {answers[phase]}";
                }
            }

            return null;
        }
    }
}
