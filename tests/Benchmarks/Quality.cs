using NanoUpsampler.Files;

namespace NanoUpsampler.Benchmarks;

/// <summary>How far each resampler's error lies below a tone at 60% of full scale, against the ideal tone at the same times.</summary>
internal static class Quality
{
    private const int Seconds = 2;
    private const double Amplitude = 0.6;

    private static readonly (int FromHz, int ToHz)[] Ratios = [(44_100, 48_000), (44_100, 48_001), (48_000, 16_000), (96_000, 11_025)];

    // As shares of the lower Nyquist frequency, and of the band between the two Nyquist frequencies.
    private static readonly double[] Passed = [0.045, 0.21, 0.45, 0.68, 0.85, 0.9];
    private static readonly double[] Stopped = [0.001, 0.003, 0.03, 0.3, 0.99];

    public static void Run(string upsampler, string folder)
    {
        Console.WriteLine("The worst error, in dB below the tone: up to 0.9 of the lower Nyquist frequency, and above the output's.");
        foreach (var (fromHz, toHz) in Ratios)
        {
            Console.WriteLine($"\n{fromHz} to {toHz} Hz");
            Resampler lagrange = Resampler.Convert(upsampler, $"--to-rate {toHz} --kernel lagrange8");
            foreach (Resampler resampler in Resampler.BandLimited(upsampler, toHz).Append(lagrange).Where(each => each.IsInstalled))
            {
                double passed = Passed.Min(share => ErrorDb(resampler, folder, fromHz, toHz, share * Math.Min(fromHz, toHz) / 2));
                string stopped = toHz > fromHz
                    ? "-"
                    : $"{Stopped.Min(share => ErrorDb(resampler, folder, fromHz, toHz, (toHz + (share * (fromHz - toHz))) / 2)):F1}";
                Console.WriteLine($"{passed,6:F1} {stopped,8}  {resampler}");
            }
        }
    }

    private static double ErrorDb(Resampler resampler, string folder, int fromHz, int toHz, double nearHz)
    {
        // Whole cycles in a second, so that the second repeats; and an odd number, so that its rounding errors seldom do.
        int toneHz = ((int)nearHz - 1) | 1;
        double Tone(int sample, int rateHz) => Amplitude * double.SinPi(2.0 * toneHz * sample / rateHz);
        short[] second = [.. Enumerable.Range(0, fromHz).Select(sample => (short)Math.Round(Tone(sample, fromHz) * -short.MinValue))];
        Resampler.WriteInput(folder, fromHz, second, Seconds);
        resampler.Run(folder);
        double[] outputs = resampler.TakeOutput(folder, Seconds * toHz, ReadAll);

        // The middle second, since each resampler has its own rule for the ends.
        double meanSquare = Enumerable.Range(toHz / 2, toHz)
            .Average(sample => Math.Pow(outputs[sample] - (2 * toneHz < toHz ? Tone(sample, toHz) : 0), 2));
        return 10 * Math.Log10(Amplitude * Amplitude / 2 / meanSquare);
    }

    private static double[] ReadAll(SignalFile file)
    {
        double[] samples = new double[file.Frames];
        for (int done = 0; done < samples.Length;)
        {
            done += file.Read(samples.AsSpan(done));
        }

        return samples;
    }
}
