using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Device;

/// <summary>The verbs that choose what a board starts with.</summary>
internal static class PowerOnVerbs
{
    public static Command CreateSave(DeviceOptions device) => Create(
        device,
        "save",
        "Stores the present settings and the user's table on the board, which then starts with them.",
        saves: true,
        playing => $"Saved. The board will start with {playing}.");

    public static Command CreateForget(DeviceOptions device) => Create(
        device,
        "forget",
        "Erases the saved settings and table, so that the board starts with its compiled ones. The calibration stays.",
        saves: false,
        playing => $"Forgotten. The board will start with its compiled settings. Until then it plays {playing}.");

    private static ExampleCommand Create(DeviceOptions device, string name, string description, bool saves, Func<Settings, string> say)
    {
        var command = new ExampleCommand(
            name, description, $"device --port /dev/ttyUSB1 {name}", $"device --port tcp:127.0.0.1:5025 {name} --json");
        command.SetAction(parsed =>
        {
            using ScpiClient scpi = device.Connect(parsed);
            var board = new RemoteBoard(scpi);
            BoardStatus status = board.ReadStatus();
            Settings playing = status.Settings;
            (saves ? (Action)board.Save : board.Forget)();
            var json = new
            {
                Saved = saves,
                playing.Kernel,
                playing.Factor,
                playing.RateHz,
                Bias = playing.BiasText,
                Gain = ScalingOptions.GainOf(status.GainInUsePpm),
                GainFits = playing.GainPpm == Scaling.FitGain,
                Output = playing.OutputText,
                playing.Median,
            };
            device.Print(parsed, json, text => text.WriteLine(say(playing)));
            return ExitCode.Done;
        });
        return command;
    }
}
