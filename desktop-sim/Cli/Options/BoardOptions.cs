using System.CommandLine;
using NanoUpsampler.Board;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Options;

/// <summary>A virtual board, and the settings that its firmware boots with.</summary>
internal sealed class BoardOptions
{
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

    /// <summary>The nearest that a board can be set to.</summary>
    public static int WholeRateHz(double rateHz) => (int)Math.Clamp(Math.Round(rateHz), 1, Firmware.Settings.MaxRateHz);

    public string? ConvertersPath(ParseResult parsed) => parsed.GetValue(_converters);

    public BoardModel Model(ParseResult parsed) =>
        ConvertersPath(parsed) is string path ? ConvertersFile.FitTo(NamedModel(parsed), path) : NamedModel(parsed);

    public int? GivenRateHz(ParseResult parsed) => parsed.GetValue(Settings.Rate);

    /// <summary>Lays the command line over the firmware's compiled state, and over a saved one.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Gets any warning about the kernel.</param>
    /// <param name="storage">A kernel that is named with no factor is built for the one that is saved here.</param>
    public BootOptions Boot(ParseResult parsed, Terminal terminal, Drive? storage = null)
    {
        BootOptions options = Compiled.Boot();
        if (storage is not null && SavedState.On(storage) is InstrumentState saved)
        {
            options.Saved = Over(parsed, terminal with { Error = TextWriter.Null }, saved);
            options.Compiled = Kernel.GivenKernel(parsed) is null ? options.Compiled : WithKernelOf(saved, options.Compiled);
        }

        options.Compiled = Over(parsed, terminal, options.Compiled);
        return options;

        static InstrumentState WithKernelOf(InstrumentState saved, InstrumentState compiled) =>
            VirtualBoard.StateOf(compiled.Settings with { Factor = saved.Settings.Factor }, saved.Table ?? compiled.Table);
    }

    private InstrumentState Over(ParseResult parsed, Terminal terminal, InstrumentState state)
    {
        var (settings, kernel) = Settings.Over(parsed, terminal, state.Settings, () => state.Table);

        // A bias of 'mid' from the command line has always reached the board as its code.
        return VirtualBoard.StateOf(
            settings.Bias == state.Settings.Bias ? settings : settings with { Bias = settings.Scaling.Bias },
            kernel is { IsBuiltIn: false } ? kernel.Table : state.Table);
    }

    private BoardModel NamedModel(ParseResult parsed) => parsed.GetValue(_board) is string name
        ? BoardModel.All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"--board must be one of {string.Join(", ", BoardModel.All.Select(model => model.Name))}, not '{name}'.")
        : _defaultModel;
}
