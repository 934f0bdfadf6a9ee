using System.CommandLine;
using NanoUpsampler.Board;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Options;

/// <summary>A virtual board, and the settings that its firmware boots with.</summary>
internal sealed class BoardOptions
{
    public const int DefaultRateHz = 200;

    private readonly Option<string?> _board = new("--board") { HelpName = string.Join('|', BoardModel.All.Select(model => model.Name)) };
    private readonly Option<string?> _converters = new("--converters")
    {
        HelpName = "FILE",
        Description = "Measured curves for the virtual board's ADC and DAC, in place of its own",
    };
    private readonly BoardModel _defaultModel;

    public BoardOptions(Command command, BoardModel defaultModel)
    {
        Settings = new SettingOptions(command);
        command.Options.Add(_board);
        command.Options.Add(_converters);
        _defaultModel = defaultModel;
        _board.Description = "'ideal' has perfect converters and takes no time; "
            + $"the others have an ESP32's, and its estimated speed [default: {defaultModel.Name}]";
    }

    public SettingOptions Settings { get; }

    public KernelOptions Kernel => Settings.Kernel;

    /// <summary>Passes on the firmware's refusal of a rate, with the options that can mend it.</summary>
    public static RefusedException RateRefused(string refusal) => new($"{refusal} Change --rate, or choose another --factor or --kernel.");

    public string? ConvertersPath(ParseResult parsed) => parsed.GetValue(_converters);

    public BoardModel Model(ParseResult parsed) =>
        ConvertersPath(parsed) is string path ? ConvertersFile.FitTo(NamedModel(parsed), path) : NamedModel(parsed);

    public int? GivenRateHz(ParseResult parsed) => parsed.GetValue(Settings.Rate);

    public Scaling Scaling(ParseResult parsed) =>
        Settings.Scaling.Resolve(parsed, BoardSettings.AdcBits, Settings.GivenUsesI2s(parsed) is true ? 16 : 8);

    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Gets any warning about the kernel.</param>
    /// <param name="storage">A kernel that is named with no factor is built for the one that is saved here.</param>
    public BootSettings BootSettings(ParseResult parsed, Terminal terminal, Drive? storage = null)
    {
        int? savedFactor = storage is null || Kernel.GivenKernel(parsed) is null ? null : SavedState.FactorOn(storage);
        return VirtualBoard.SettingsFor(
            Kernel.ResolveOver(parsed, terminal, kernel: null, savedFactor), Scaling(parsed), GivenRateHz(parsed) ?? DefaultRateHz);
    }

    private BoardModel NamedModel(ParseResult parsed) => parsed.GetValue(_board) is string name
        ? BoardModel.All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"--board must be one of {string.Join(", ", BoardModel.All.Select(model => model.Name))}, not '{name}'.")
        : _defaultModel;
}
