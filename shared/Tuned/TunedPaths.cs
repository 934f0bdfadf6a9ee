namespace NanoUpsampler
{
    /// <summary>Picks a path from the table's shape.</summary>
    internal static class TunedPaths
    {
        public static Upsampler Choose(ScaledWeights scaled) => new PlainUpsampler(scaled);
    }
}
