using System.Runtime.CompilerServices;

namespace NanoUpsampler.Esp32;

/// <summary>Counts what the board's code executes. Only a metered copy of that code calls it, which is why it is public.</summary>
public sealed class Meter
{
    [ThreadStatic]
    private static Meter? _ofThread;

    /// <summary>IL instructions in shared/ and firmware/.</summary>
    internal long Instructions { get; private set; }

    /// <summary>What their calls and allocations cost besides, in instructions.</summary>
    internal long Surcharge { get; private set; }

    /// <summary>Objects that they would allocate on the board.</summary>
    internal long Allocations { get; private set; }

    /// <summary>Counts one straight run of instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Count(int instructions, int surcharge, int allocations)
    {
        Meter meter = _ofThread ??= new Meter();
        meter.Instructions += instructions;
        meter.Surcharge += surcharge;
        meter.Allocations += allocations;
    }

    /// <summary>From now on, this meter counts what the calling thread runs.</summary>
    internal void StartCounting() => _ofThread = this;
}
