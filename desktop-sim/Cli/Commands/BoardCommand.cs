using System.CommandLine;
using System.Net;
using NanoUpsampler.Analysis;
using NanoUpsampler.Board.Running;
using NanoUpsampler.Board.Serving;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Esp32;
using NanoUpsampler.Files;

namespace NanoUpsampler.Cli.Commands;

internal sealed class BoardCommand
{
    private readonly Option<int?> _listen = CommonOptions.Number(
        "--listen", "PORT", "The console's TCP port on 127.0.0.1; 0 picks one that is free", 0, IPEndPoint.MaxPort);
    private readonly Option<string?> _signal = new("--signal")
    {
        HelpName = "SPEC",
        Description = $"At the ADC: {TestSignal.Forms} [default: {TestSignal.Classic}]",
    };
    private readonly Option<double?> _amplitude = CommonOptions.Number(
        "--amplitude", "A", $"The signal's peak, with the ADC's full scale as 1 [default: {Stimulus.DefaultAmplitude}]", 0.0, 1.0);

    private readonly Option<string?> _storage = new("--storage")
    {
        HelpName = "DIR",
        Description = "A folder for what the board saves, so that it is kept between starts. Settings given here override saved ones",
    };
    private readonly Option<bool> _loopback = new("--loopback")
    {
        Description = "Join the DAC's pin to the ADC's with a jumper, in place of the signal",
    };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Terminal _terminal;
    private readonly BoardOptions _board;
    private List<string>? _bootLog = [];

    private BoardCommand(Command command, Terminal terminal)
    {
        _terminal = terminal;
        _listen.Required = true;
        command.Options.Add(_listen);
        command.Options.Add(_signal);
        command.Options.Add(_amplitude);
        command.Options.Add(_loopback);
        command.Options.Add(_storage);
        _board = new BoardOptions(command, BoardModel.Esp32);
        command.Options.Add(_json);
    }

    public static Command Create(Terminal terminal)
    {
        var command = new ExampleCommand(
            "board",
            "Runs the firmware on a virtual board in real time, with its console on a TCP port of this computer, until Ctrl-C.",
            "board --listen 5025",
            "board --listen 0 --signal square:10 --kernel linear --json",
            "board --listen 5025 --storage my-board",
            "board --listen 5025 --loopback --converters chip.json",
            "board --listen 5025 --board ideal --output i2s --rate 1000 --factor 32");
        command.SetAction(new BoardCommand(command, terminal).Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        BoardModel model = _board.Model(parsed);
        Drive? storage = parsed.GetValue(_storage) is string folder ? OpenDrive(folder) : null;
        BootOptions options = _board.Boot(parsed, _terminal, storage);
        var signal = TestSignal.Parse(parsed.GetValue(_signal) ?? TestSignal.Classic);
        double amplitude = parsed.GetValue(_amplitude) ?? Stimulus.DefaultAmplitude;
        bool hasJumper = parsed.GetValue(_loopback);
        if (hasJumper && (parsed.GetValue(_signal) is not null || parsed.GetValue(_amplitude) is not null))
        {
            throw new InputException("--loopback puts a jumper in place of the generator, so it cannot go with --signal or --amplitude.");
        }

        using var server = new ConsoleServer(parsed.GetValue(_listen) ?? 0);
        new ServedBoard(server, VoltsAt, _terminal.Interrupt)
        {
            Log = line => Log(parsed, line),
            HasJumper = hasJumper,
            Drive = storage ?? new Drive(),
            Started = status => Announce(parsed, server.Address, model, hasJumper ? "loopback" : signal.Spec, status),
        }.Run(model, options);
        return ExitCode.Done;

        double VoltsAt(double seconds) => model.VoltsAt(amplitude * signal.Repeating(seconds, options.Compiled.Settings.RateHz));
    }

    private static FolderDrive OpenDrive(string folder)
    {
        try
        {
            return new FolderDrive(Directory.CreateDirectory(folder).FullName);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"--storage needs a folder, and '{folder}' cannot be one: {failure.Message}");
        }
    }

    // What the firmware prints at boot is held back, so that the address is the first line.
    private void Log(ParseResult parsed, string line)
    {
        if (_bootLog is not null)
        {
            _bootLog.Add(line);
            return;
        }

        TextWriter text = parsed.GetValue(_json) ? _terminal.Error : _terminal.Out;
        text.WriteLine($"  {line}");
        text.Flush();
    }

    private void Announce(ParseResult parsed, IPEndPoint address, BoardModel model, string signal, FirmwareStatus status)
    {
        if (status.BootRefusal is string refusal && _board.GivenRateHz(parsed) is not null)
        {
            throw BoardOptions.RateRefused(refusal);
        }

        if (parsed.GetValue(_json))
        {
            _terminal.WriteJson(new
            {
                Address = $"tcp:{address}",
                Host = $"{address.Address}",
                address.Port,
                Board = model.Name,
                Signal = signal,
                FirmwareLog = _bootLog,
            });
        }
        else
        {
            _terminal.Out.WriteLine($"Listening on tcp:{address}");
            _terminal.Out.WriteLine($"The firmware, on the virtual {model.Name} board with {signal} at its ADC, until Ctrl-C:");
            _bootLog!.ForEach(line => _terminal.Out.WriteLine($"  {line}"));
        }

        _terminal.Out.Flush();
        _bootLog = null;
    }
}
