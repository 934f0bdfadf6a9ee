using System.Runtime.InteropServices;

namespace NanoUpsampler.Benchmarks;

/// <summary>libsoxr on one channel of 16-bit samples: its quickest recipe, cubic interpolation, on one thread and with no dither.</summary>
internal sealed partial class Soxr : IDisposable
{
    private const string Library = "libsoxr.so.0";
    private const int Int16Interleaved = 3;
    private const uint NoDither = 8;
    private const uint QuickRecipe = 0;

    private readonly nint _handle;

    public Soxr(Conversion.Ratio ratio)
    {
        var io = new IoSpec(Int16Interleaved, Int16Interleaved, Scale: 1, Reserved: 0, new CULong(NoDither));
        QualitySpec quality = Quality(new CULong(QuickRecipe), default);
        _handle = Create(ratio.Inputs, ratio.Outputs, channels: 1, out nint error, io, quality, runtime: 0);
        ThrowIfSet(error);
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    /// <returns>The number of outputs.</returns>
    public int Process(ReadOnlySpan<short> input, Span<short> output)
    {
        ThrowIfSet(Process(_handle, input, (nuint)input.Length, taken: 0, output, (nuint)output.Length, out nuint made));
        return (int)made;
    }

    public void Dispose() => Delete(_handle);

    private static void ThrowIfSet(nint error)
    {
        if (error != 0)
        {
            throw new InvalidOperationException($"libsoxr: {Marshal.PtrToStringUTF8(error)}");
        }
    }

    [LibraryImport(Library, EntryPoint = "soxr_quality_spec")]
    private static partial QualitySpec Quality(CULong recipe, CULong flags);

    [LibraryImport(Library, EntryPoint = "soxr_create")]
    private static partial nint Create(
        double inputRate, double outputRate, uint channels, out nint error, in IoSpec io, in QualitySpec quality, nint runtime);

    [LibraryImport(Library, EntryPoint = "soxr_process")]
    private static partial nint Process(
        nint handle, ReadOnlySpan<short> input, nuint inputs, nint taken, Span<short> output, nuint room, out nuint made);

    [LibraryImport(Library, EntryPoint = "soxr_delete")]
    private static partial void Delete(nint handle);

    private readonly record struct IoSpec(int InputType, int OutputType, double Scale, nint Reserved, CULong Flags);

    private readonly record struct QualitySpec(
        double Precision, double PhaseResponse, double PassbandEnd, double StopbandBegin, nint Reserved, CULong Flags);
}
