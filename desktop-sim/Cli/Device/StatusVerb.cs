using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Device;

internal static class StatusVerb
{
    public static Command Create(DeviceOptions device)
    {
        var command = new ExampleCommand(
            "status",
            "Shows the board's identity, settings and counts, and empties its error queue into the result.",
            "device --port /dev/ttyUSB1 status",
            "device status --port tcp:127.0.0.1:5025 --json");
        command.SetAction(parsed =>
        {
            using ScpiClient scpi = device.Connect(parsed, warnOfErrors: false);
            return Show(device, parsed, new RemoteBoard(scpi));
        });
        return command;
    }

    public static int Show(DeviceOptions device, ParseResult parsed, RemoteBoard board)
    {
        var (settings, gainPpm, late, clipped, highestRateHz) = board.ReadStatus();
        bool calibrated = board.IsCalibrated();
        double gain = ScalingOptions.GainOf(gainPpm);
        bool gainFits = settings.GainPpm == Scaling.FitGain;
        string rates = $"{settings.RateHz} Hz in, {settings.RateHz * settings.Factor} Hz out";
        IEnumerable<string> errors = board.Scpi.EarlierErrors.DefaultIfEmpty("none were queued");
        var json = new
        {
            board.Scpi.Identity,
            settings.Kernel,
            settings.Factor,
            settings.RateHz,
            Bias = settings.BiasText,
            gain,
            gainFits,
            Output = settings.OutputText,
            settings.Median,
            calibrated,
            late,
            clipped,
            highestRateHz,
            Errors = board.Scpi.EarlierErrors,
        };
        device.Print(parsed, json, text =>
        {
            text.WriteLine($"Board    {board.Scpi.Identity}");
            text.WriteLine($"Kernel   {settings.Kernel}");
            text.WriteLine($"Factor   {settings.Factor}");
            text.WriteLine($"Rate     {rates}; the highest that it can hold is {highestRateHz} Hz in");
            text.WriteLine($"Bias     {settings.BiasText}");
            text.WriteLine($"Gain     {settings.GainText}{(gainFits ? $", which is {gain:0.######}" : "")}");
            text.WriteLine($"Output   {settings.OutputText}");
            text.WriteLine($"Median   {(settings.Median == 1 ? "1, which is off" : $"of {settings.Median} readings")}");
            text.WriteLine($"ADC      {(calibrated ? "calibrated" : "not calibrated")}");
            text.WriteLine($"Late     {late} outputs");
            text.WriteLine($"Clipped  {clipped} outputs");
            text.WriteLine($"Errors   {string.Join($"{text.NewLine}         ", errors)}");
        });
        return ExitCode.Done;
    }
}
