using System.CommandLine;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Cli.Device;

/// <summary>What every verb of <c>device</c> takes, before or after the verb.</summary>
internal sealed class DeviceOptions(Terminal terminal)
{
    private const double DefaultTimeoutSeconds = 4;

    private readonly Option<string?> _port = new("--port")
    {
        HelpName = "NAME|tcp:HOST:PORT",
        Description = "The serial port of the board's console, or the address of 'upsampler board'",
    };

    private readonly Option<double?> _timeout = CommonOptions.Number(
        "--timeout", "S", $"The longest silence to wait through; long work gets more [default: {DefaultTimeoutSeconds}]", 0.1, 3600);

    private readonly Option<bool> _json = CommonOptions.Json();

    public Terminal Terminal => terminal;

    public void AddTo(Command command)
    {
        command.Options.Add(_port);
        command.Options.Add(_timeout);
        command.Options.Add(_json);
    }

    public string? GivenPort(ParseResult parsed) => parsed.GetValue(_port);

    public TimeSpan Timeout(ParseResult parsed) => TimeSpan.FromSeconds(parsed.GetValue(_timeout) ?? DefaultTimeoutSeconds);

    /// <param name="parsed">The command line.</param>
    /// <param name="warnOfErrors">False if the verb shows the errors that were queued itself.</param>
    public ScpiClient Connect(ParseResult parsed, bool warnOfErrors = true)
    {
        string port = GivenPort(parsed)
            ?? throw new InputException($"device needs --port NAME or --port tcp:HOST:PORT. {SerialWire.Choices()}");
        return Connect(port, parsed, warnOfErrors);
    }

    public ScpiClient Connect(string port, ParseResult parsed, bool warnOfErrors = true)
    {
        ScpiClient scpi = terminal.Board is LineChannel line
            ? new(line, Timeout(parsed))
            : ScpiClient.Connect(port, Timeout(parsed), Terminal.Interrupt);
        foreach (string error in warnOfErrors ? scpi.EarlierErrors : [])
        {
            Terminal.Warn($"the board had queued the error {error}");
        }

        return scpi;
    }

    /// <summary>Prints the result in the form that was asked for.</summary>
    public void Print(ParseResult parsed, object json, Action<TextWriter> writeText)
    {
        if (parsed.GetValue(_json))
        {
            Terminal.WriteJson(json);
        }
        else
        {
            writeText(Terminal.Out);
        }
    }
}
