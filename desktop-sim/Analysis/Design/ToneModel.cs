namespace NanoUpsampler.Analysis;

/// <summary>One tone's gain and images, as linear functions of (a mix of a <see cref="TableSpace"/>'s directions, 1).</summary>
/// <param name="Gain">Gives the gain.</param>
/// <param name="Images">The squares of what these give sum to the images' power.</param>
internal sealed record ToneModel(double[] Gain, double[][] Images)
{
    public static ToneModel Of(TableSpace space, double frequency)
    {
        // Time runs from the centre, so that a symmetric table's gain is real.
        int length = space.Start.Length;
        double HalfTurns(int index) => frequency * ((2 * index) - length + 1) / space.Factor;
        (double Sin, double Cos)[] turns = [.. Enumerable.Range(0, length).Select(HalfTurns).Select(double.SinCosPi)];
        var parts = space.Directions.Append(space.Start).Select(impulse => Split(impulse, turns, space.Factor)).ToArray();

        // There are two numbers for each phase, but they vary in only a dozen ways.
        List<double[]> ways = Vectors.Orthonormal(parts.Select(part => part.Images), 1e-11);
        var images = ways.Select(way => Array.ConvertAll(parts, part => Vectors.Dot(way, part.Images)));
        return new([.. parts.Select(part => part.Gain)], [.. images]);
    }

    // The gain is the mean of the phases' gains, and the images' power is their variance.
    private static (double Gain, double[] Images) Split(double[] impulse, (double Sin, double Cos)[] turns, int factor)
    {
        double[] real = new double[factor];
        double[] imaginary = new double[factor];
        for (int index = 0, phase = 0; index < impulse.Length; index++, phase = phase + 1 == factor ? 0 : phase + 1)
        {
            real[phase] += impulse[index] * turns[index].Cos;
            imaginary[phase] += impulse[index] * turns[index].Sin;
        }

        double gain = real.Average();
        return (gain, [.. real.Select(part => part - gain).Concat(imaginary).Select(part => part / Math.Sqrt(factor))]);
    }
}
