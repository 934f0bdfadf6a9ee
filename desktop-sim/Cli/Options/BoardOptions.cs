using System.CommandLine;
using NanoUpsampler.Analysis;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Options;

/// <summary>A virtual board, and the settings that its firmware boots with.</summary>
internal sealed class BoardOptions
{
    public const int DefaultRateHz = 200;
    public const int MaxRateHz = 1_000_000;
    public const int AdcBits = 12;

    private readonly Option<int?> _rate = RateOption();
    private readonly Option<string?> _output = OutputOption();
    private readonly Option<string?> _board = new("--board") { HelpName = string.Join('|', BoardModel.All.Select(model => model.Name)) };
    private readonly ScalingOptions _scaling;
    private readonly BoardModel _defaultModel;

    public BoardOptions(Command command, BoardModel defaultModel)
    {
        Kernel = new KernelOptions(command);
        command.Options.Add(_rate);
        _scaling = new ScalingOptions(command);
        command.Options.Add(_output);
        command.Options.Add(_board);
        _defaultModel = defaultModel;
        _board.Description = $"'ideal' has perfect converters and takes no time; the others have an ESP32's, and its estimated speed [default: {defaultModel.Name}]";
    }

    public KernelOptions Kernel { get; }

    public static Option<int?> RateOption() => CommonOptions.Number("--rate", "HZ", $"ADC readings a second [default: {DefaultRateHz}]", 1, MaxRateHz);

    public static Option<string?> OutputOption() => new("--output") { HelpName = "dac|i2s", Description = "The on-chip DAC's 8 bits, or 16 bits over I2S [default: dac]" };

    /// <returns>Null if the option was not given.</returns>
    public static bool? UsesI2s(string? output) => output?.ToLowerInvariant() switch
    {
        null => null,
        "dac" => false,
        "i2s" => true,
        _ => throw new InputException($"--output must be dac or i2s, not '{output}'. To name the file to write, use -o."),
    };

    /// <summary>The firmware's boot settings. A kernel that is not built in goes as the user's table.</summary>
    public static BootSettings Boot(Kernel kernel, Scaling scaling, int rateHz) =>
        new(kernel.Name, kernel.Factor, rateHz, scaling.Bias, scaling.GainPpm, UsesI2s: scaling.OutBits == 16)
        {
            UserTable = kernel.IsBuiltIn ? null : (kernel.Table.Impulse(), kernel.Table.DelayHalves),
        };

    public BoardModel Model(ParseResult parsed) => parsed.GetValue(_board) is string name
        ? BoardModel.All.FirstOrDefault(model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"--board must be one of {string.Join(", ", BoardModel.All.Select(model => model.Name))}, not '{name}'.")
        : _defaultModel;

    public int? GivenRateHz(ParseResult parsed) => parsed.GetValue(_rate);

    public Scaling Scaling(ParseResult parsed) => _scaling.Resolve(parsed, AdcBits, UsesI2s(parsed.GetValue(_output)) is true ? 16 : 8);
}
