using System.CommandLine;
using System.CommandLine.Help;
using NanoUpsampler.Cli.Commands;
using NanoUpsampler.Cli.Measure;
using NanoUpsampler.Cli.Run;

namespace NanoUpsampler.Cli;

internal static class CommandList
{
    private static readonly Func<Terminal, Command>[] Commands =
    [
        RunCommand.Create,
        CodesCommand.Create,
        KernelsCommand.Create,
        TableCommand.Create,
        ConvertCommand.Create,
        CompareCommand.Create,
        DesignCommand.Create,
        InspectCommand.Create,
        BoardCommand.Create,
        PanelCommand.Create,
        FlashCommand.Create,
        DeviceCommand.Create,
        CheckCommand.Create,
        MeasureCommand.Create,
    ];

    public static Command Create(Terminal terminal)
    {
        var root = new ExampleCommand(
            "upsampler",
            "Runs the NanoUpsampler firmware on a virtual ESP32, and works with its kernels, files and boards.",
            "run --plot out.svg",
            "run sensor.wav --kernel linear --factor 4 -o out.wav",
            "compare --signal sine:20",
            "run --help")
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (var create in Commands)
        {
            root.Subcommands.Add(create(terminal));
        }

        return root;
    }
}
