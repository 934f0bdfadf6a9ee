using System.CommandLine;
using System.Net;
using NanoUpsampler.Cli.Device;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;
using NanoUpsampler.Panel;

namespace NanoUpsampler.Cli.Commands;

internal sealed class PanelCommand
{
    private readonly Option<int?> _listen = CommonOptions.Number(
        "--listen", "PORT", "The page's TCP port on 127.0.0.1 [default: one that is free]", 0, IPEndPoint.MaxPort);

    private readonly Terminal _terminal;
    private readonly DeviceOptions _device;
    private readonly BoardOptions _board;
    private readonly Option[] _virtualOnly;

    private PanelCommand(Command command, Terminal terminal)
    {
        _terminal = terminal;
        _device = new DeviceOptions(terminal);
        _device.AddTo(command);
        command.Options.Add(_listen);
        int firstVirtual = command.Options.Count;
        _board = new BoardOptions(command, BoardModel.Esp32);
        _virtualOnly = [.. command.Options.Skip(firstVirtual)];
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "panel",
            "Shows a board's live traces and controls in this computer's browser, until Ctrl-C. With no --port, it runs a virtual board.",
            "panel",
            "panel --port COM5 --listen 8080",
            "panel --board ideal --output i2s --rate 1000 --factor 32");
        command.SetAction(new PanelCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed) => _device.GivenPort(parsed) is string port ? RunOnPort(parsed, port) : RunVirtual(parsed);

    private int RunOnPort(ParseResult parsed, string port) =>
        Array.Find(_virtualOnly, option => parsed.GetResult(option) is { Implicit: false }) is Option stray
            ? throw new InputException($"{stray.Name} is for the panel's own virtual board, so it cannot go with --port.")
            : Serve(parsed, port, generator: null, $"the board at {port}");

    private int RunVirtual(ParseResult parsed)
    {
        BoardModel model = _board.Model(parsed);
        using var bench = new VirtualBench(model, _board.Boot(parsed, _terminal));
        return bench.BootRefusal is string refusal && _board.GivenRateHz(parsed) is not null
            ? throw BoardOptions.RateRefused(refusal)
            : Serve(parsed, bench.Port, bench.Generator, $"a virtual {model.Name} board");
    }

    private int Serve(ParseResult parsed, string port, Generator? generator, string board)
    {
        var panel = new FrontPanel(() => _device.Connect(port, parsed), generator)
        {
            Started = address => Announce(parsed, address, board),
            Warn = _terminal.Warn,
        };
        if (panel.Run(parsed.GetValue(_listen) ?? 0, _terminal.Interrupt).FirstWrong is string wrong)
        {
            _terminal.Error.WriteLine(wrong);
            return ExitCode.CheckFailed;
        }

        return ExitCode.Done;
    }

    private void Announce(ParseResult parsed, Uri address, string board)
    {
        _device.Print(parsed, new { Address = address, address.Port }, text =>
        {
            text.WriteLine($"Open {address}");
            text.WriteLine($"It is the front panel of {board}, until Ctrl-C.");
        });
        _terminal.Out.Flush();
    }
}
