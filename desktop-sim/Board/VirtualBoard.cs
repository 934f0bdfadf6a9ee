using System.Runtime.CompilerServices;
using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Board;

/// <summary>Runs the firmware from its entry point, on the calling thread.</summary>
internal static class VirtualBoard
{
    private static readonly Lazy<Action> MeteredMain = new(() =>
    {
        Type program = MeteredCode.Of(typeof(Firmware.Program));

        // Static fields are set up before the first board starts its meter, and so cost every board the same.
        foreach (Type type in program.Assembly.GetTypes().Concat(MeteredCode.Of(typeof(Upsampler)).Assembly.GetTypes()))
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }

        return program.GetMethod(nameof(Firmware.Program.Main))!.CreateDelegate<Action>();
    });

    /// <summary>The firmware's boot settings. A kernel that is not built in goes as the user's table.</summary>
    public static BootSettings SettingsFor(Kernel kernel, Scaling scaling, int rateHz) =>
        new(kernel.Name, kernel.Factor, rateHz, scaling.Bias, scaling.GainPpm, UsesI2s: scaling.OutBits == 16)
        {
            UserTable = kernel.IsBuiltIn ? null : (kernel.Table.Impulse(), kernel.Table.DelayHalves),
        };

    /// <summary>Returns when the chip is powered off, or the firmware gives up.</summary>
    /// <param name="chip">A new one.</param>
    /// <param name="metered">Count instructions even on a board that takes no time.</param>
    /// <returns>True if the firmware gave up. Its log says why.</returns>
    public static bool Run(Chip chip, bool metered = false) =>
        chip.Run(metered || chip.Model.TakesTime ? MeteredMain.Value : Firmware.Program.Main);
}
