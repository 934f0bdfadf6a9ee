namespace NanoUpsampler.Cli.Options;

/// <summary>What firmware/Settings.cs, Pins.cs and UserKernel.cs say, which are the defaults of every command.</summary>
internal static class Compiled
{
    /// <summary>Stands in for editing those files, so that a test need not build the tool again.</summary>
    public static AsyncLocal<Action<BootOptions>?> Edit { get; } = new();

    public static Settings Settings => Boot().Compiled.Settings;

    /// <summary>Null unless UserKernel.cs holds one.</summary>
    public static KernelTable? Table => Boot().Compiled.Table;

    /// <exception cref="RefusedException">The table, the kernel's name or the rate could never work.</exception>
    public static BootOptions Boot()
    {
        try
        {
            var options = new BootOptions();
            Edit.Value?.Invoke(options);
            Settings settings = options.Compiled.Settings;
            string? fault = settings.RateHz is < 1 or > Settings.MaxRateHz ? $"The rate must be from 1 to {Settings.MaxRateHz} Hz."
                : settings.PlaysUserTable || Kernels.Names().Contains(settings.Kernel) ? null
                : $"There is no kernel '{settings.Kernel}'. Choose from {string.Join(", ", Kernels.Names())}.";
            return fault is null ? options : throw new RefusedException(fault);
        }
        catch (RefusedException refusal)
        {
            throw new RefusedException($"Mend firmware/Settings.cs or UserKernel.cs. {refusal.Message}");
        }
    }
}
