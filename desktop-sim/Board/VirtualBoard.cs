using System.Reflection;
using System.Runtime.CompilerServices;
using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;
using SimulatorDoor = NanoUpsampler.Firmware.SimulatorDoor;

namespace NanoUpsampler.Board;

/// <summary>Runs the firmware through its door, on the calling thread.</summary>
internal static class VirtualBoard
{
    private static readonly Lazy<MethodInfo> MeteredBoot = new(() =>
    {
        Type door = MeteredCode.Of(typeof(SimulatorDoor));

        // Static fields are set up before the first board starts its meter, and so cost every board the same.
        foreach (Type type in door.Assembly.GetTypes().Concat(MeteredCode.Of(typeof(Upsampler)).Assembly.GetTypes()))
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }

        return door.GetMethod(nameof(SimulatorDoor.Boot))!;
    });

    /// <summary>Stands in for editing Settings.cs and UserKernel.cs.</summary>
    /// <param name="settings">Those to boot with.</param>
    /// <param name="table">The user's, or null.</param>
    public static BootOptions OptionsFor(Settings settings, KernelTable? table = null) => new() { Compiled = StateOf(settings, table) };

    /// <summary>A kernel that is not built in goes as the user's table.</summary>
    public static BootOptions OptionsFor(Kernel kernel, Scaling scaling, int rateHz, int median = 1)
    {
        string name = kernel.IsBuiltIn ? kernel.Name : Settings.UserKernel;
        var settings = new Settings(name, kernel.Factor, scaling.OutBits == 16, scaling.Bias, scaling.GainPpm, rateHz) { Median = median };
        return OptionsFor(settings, kernel.IsBuiltIn ? null : kernel.Table);
    }

    /// <summary>A board keeps only a table's weights and delay.</summary>
    public static InstrumentState StateOf(Settings settings, KernelTable? table) => new()
    {
        Settings = settings,
        Table = table is null ? null : new KernelTable(Settings.UserKernel, table.Factor, table.Impulse(), table.DelayHalves),
    };

    /// <summary>Returns when the chip is powered off, or the firmware gives up.</summary>
    /// <param name="chip">A new one.</param>
    /// <param name="options">Null for the firmware's own.</param>
    /// <param name="metered">Count instructions even on a board that takes no time.</param>
    /// <returns>True if the firmware gave up. Its log says why.</returns>
    public static bool Run(Chip chip, BootOptions? options = null, bool metered = false)
    {
        options ??= new BootOptions();
        if (!metered && !chip.Model.TakesTime)
        {
            return chip.Run(() => SimulatorDoor.Boot(options));
        }

        MethodInfo boot = MeteredBoot.Value;
        object?[] twin = [MeteredTwin(options)];
        return chip.Run(() => boot.Invoke(null, BindingFlags.DoNotWrapExceptions, null, twin, null));
    }

    // The metered firmware has types of its own, so it gets a copy in those.
    private static object? MeteredTwin(object? original)
    {
        if (original is null or string or Array or int or bool)
        {
            return original;
        }

        const BindingFlags Fields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        Type type = MeteredCode.Of(original.GetType());
        object twin = RuntimeHelpers.GetUninitializedObject(type);
        foreach (FieldInfo field in original.GetType().GetFields(Fields))
        {
            type.GetField(field.Name, Fields)!.SetValue(twin, MeteredTwin(field.GetValue(original)));
        }

        return twin;
    }
}
