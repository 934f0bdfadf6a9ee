using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Recordings;

namespace NanoUpsampler.Cli.Device;

internal static class RecordVerb
{
    public static Command Create(DeviceOptions device)
    {
        var path = new Option<string>("-o") { HelpName = "FILE", Description = "The recording to write, as JSON", Required = true };
        var samples = CommonOptions.Number(
            "--samples", "N", "ADC readings to record [default: two seconds' worth, if the board has room]", 1, int.MaxValue);
        var command = new ExampleCommand(
            "record",
            "Saves a stretch of the board's ADC codes with their DAC codes, for 'upsampler run' to replay and compare.",
            "device --port /dev/ttyUSB1 record -o bench.json",
            "device --port tcp:127.0.0.1:5025 record -o bench.json --samples 100 --json") { path, samples };
        command.SetAction(parsed =>
        {
            using var file = AtomicFile.Create(parsed.GetRequiredValue(path));
            using ScpiClient scpi = device.Connect(parsed);
            var recorder = new Recorder(new RemoteBoard(scpi), parsed.GetValue(samples));
            Recording recording;
            using (var progress = Progress.Start(device.Terminal, "Recording", recorder.Inputs))
            {
                recording = recorder.Record(device.Timeout(parsed), count => progress.MoveTo(count));
            }

            file.WriteText(RecordingFile.Write(recording));
            file.Commit();
            Show(device, parsed, file.Path, recording);
            return ExitCode.Done;
        });
        return command;
    }

    private static void Show(DeviceOptions device, ParseResult parsed, string file, Recording recording)
    {
        Replay.WarnIfUneven(device.Terminal, recording);
        var json = new
        {
            file,
            InputSamples = recording.AdcCodes.Count,
            OutputSamples = recording.DacCodes.Length,
            recording.Late,
            recording.Settings.Kernel,
            recording.Settings.Factor,
            recording.Settings.RateHz,
        };
        device.Print(parsed, json, text =>
        {
            text.WriteLine($"Played   {recording.Settings}{(recording.Correction is null ? "" : ", calibrated")}");
            string adcCodes = $"{recording.AdcCodes.Count} ADC codes from {recording.AdcCodes.Min()} to {recording.AdcCodes.Max()}";
            text.WriteLine($"Saved    {adcCodes}, and {recording.DacCodes.Length} DAC codes, in {file}");
        });
    }
}
