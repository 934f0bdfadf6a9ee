namespace NanoUpsampler.Conversion.Interpolation;

/// <summary>An <see cref="Interpolator"/> that is not bound to the board's arithmetic, and so need not have its inputs rounded.</summary>
internal interface IFullPrecision
{
    /// <summary>As <see cref="Interpolator.Render"/>. The inputs are in 16-bit steps, of any size, and may be overwritten.</summary>
    int Render(Span<double> inputs, long firstOutput, Span<short> outputs);
}
