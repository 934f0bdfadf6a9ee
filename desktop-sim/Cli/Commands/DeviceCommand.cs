using System.CommandLine;
using NanoUpsampler.Cli.Device;

namespace NanoUpsampler.Cli.Commands;

internal static class DeviceCommand
{
    private static readonly Func<DeviceOptions, Command>[] Verbs =
    [
        StatusVerb.Create,
        CalibrateVerb.Create,
        SetVerb.Create,
        RecordVerb.Create,
        WatchVerb.Create,
        VerifyVerb.Create,
        BenchVerb.Create,
        PowerOnVerbs.CreateSave,
        PowerOnVerbs.CreateForget,
    ];

    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "device",
            "Talks to a real or virtual board through its console.",
            "device --port /dev/ttyUSB1 status",
            "device --port COM5 set --kernel linear --rate 250",
            "device --port tcp:127.0.0.1:5025 verify");
        var options = new DeviceOptions(terminal);
        options.AddTo(command);
        foreach (var create in Verbs)
        {
            Command verb = create(options);
            options.AddTo(verb);
            command.Subcommands.Add(verb);
        }

        return command;
    }
}
