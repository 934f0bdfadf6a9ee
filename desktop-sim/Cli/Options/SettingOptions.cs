using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Options;

/// <summary>The options for a board's settings.</summary>
internal sealed class SettingOptions
{
    private readonly Option<string?> _output = OutputOption();
    private readonly Option<string?> _median = new("--median")
    {
        HelpName = "1|3|5",
        Description = $"Each input is the median of this many ADC readings, which takes out spikes [default: {Compiled.Settings.Median}]",
    };

    public SettingOptions(Command command)
    {
        Kernel = new KernelOptions(command);
        command.Options.Add(Rate);
        Scaling = new ScalingOptions(command);
        command.Options.Add(_output);
        command.Options.Add(_median);
    }

    public KernelOptions Kernel { get; }

    public ScalingOptions Scaling { get; }

    public Option<int?> Rate { get; } = CommonOptions.Number(
        "--rate", "HZ", $"ADC readings a second [default: {Compiled.Settings.RateHz}]", 1, Settings.MaxRateHz);

    public static Option<string?> OutputOption() => new("--output")
    {
        HelpName = "dac|i2s",
        Description = $"The on-chip DAC's 8 bits, or 16 bits over I2S [default: {Compiled.Settings.OutputText}]",
    };

    /// <returns>Null if the option was not given.</returns>
    public static bool? UsesI2s(string? output) => output?.ToLowerInvariant() switch
    {
        null => null,
        "dac" => false,
        "i2s" => true,
        _ => throw new InputException($"--output must be dac or i2s, not '{output}'. To name the file to write, use -o."),
    };

    /// <summary>For a command in which a setting that is left out stays as it is.</summary>
    public static void HideDefaults(Command command)
    {
        foreach (Option option in command.Options)
        {
            option.Description = option.Description?.Split(" [default")[0];
        }
    }

    public bool? GivenUsesI2s(ParseResult parsed) => UsesI2s(parsed.GetValue(_output));

    public int? GivenMedian(ParseResult parsed) => parsed.GetValue(_median) switch
    {
        null => null,
        "1" => 1,
        "3" => 3,
        "5" => 5,
        var text => throw new InputException($"--median must be 1, 3 or 5, not '{text}'."),
    };

    /// <summary>Lays the options that were given over settings that exist already.</summary>
    /// <returns>The settings, and their kernel unless that is the user's table which they had.</returns>
    public (Settings Settings, Kernel? Kernel) Over(
        ParseResult parsed, Terminal terminal, Settings earlier, Func<KernelTable?> userTable)
    {
        string name = Kernel.GivenKernel(parsed) ?? earlier.Kernel;
        Kernel? kernel = KernelOptions.IsUser(name) ? null : Kernel.ResolveOver(parsed, terminal, name, earlier.Factor);
        var settings = new Settings(
            kernel is { IsBuiltIn: true } ? kernel.Name : Settings.UserKernel,
            kernel?.Factor ?? Kernel.CheckUserTable(parsed, userTable(), Kernel.GivenFactor(parsed)).Factor,
            GivenUsesI2s(parsed) ?? earlier.UsesI2s,
            Scaling.GivenBias(parsed, Settings.AdcBits) ?? earlier.Bias,
            Scaling.GivenGainPpm(parsed) ?? earlier.GainPpm,
            parsed.GetValue(Rate) ?? earlier.RateHz)
        {
            Median = GivenMedian(parsed) ?? earlier.Median,
        };
        return (settings, kernel);
    }
}
