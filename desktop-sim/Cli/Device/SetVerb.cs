using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link;

namespace NanoUpsampler.Cli.Device;

internal static class SetVerb
{
    public static Command Create(DeviceOptions device)
    {
        var command = new ExampleCommand(
            "set",
            "Changes the settings that are given, all or none. The others stay as they are. 'save' keeps them past a reset.",
            "device --port /dev/ttyUSB1 set --kernel linear --factor 4 --rate 250",
            "device --port COM5 set --kernel designed.json --rate 100",
            "device --port tcp:127.0.0.1:5025 set --bias mid --gain fit --json");
        var options = new SettingOptions(command);
        SettingOptions.HideDefaults(command);
        Option[] settingOptions = [.. command.Options];
        command.SetAction(parsed =>
        {
            if (settingOptions.All(option => parsed.GetResult(option) is null or { Implicit: true }))
            {
                throw new InputException("set needs a setting: --kernel, --factor, --rate, --bias, --gain, --output or --median.");
            }

            using ScpiClient scpi = device.Connect(parsed);
            var board = new RemoteBoard(scpi);
            var (settings, kernel) = options.Over(parsed, device.Terminal, board.ReadSettings(), board.ReadUserTable);
            if (kernel is { IsBuiltIn: false })
            {
                using var progress = Progress.Start(device.Terminal, "Loading", kernel.Table.Length);
                board.Configure(settings, kernel.Table, progress.MoveTo);
            }
            else
            {
                board.Configure(settings);
            }

            return StatusVerb.Show(device, parsed, board);
        });
        return command;
    }
}
