using System.CommandLine;
using System.Text.RegularExpressions;
using NanoUpsampler.Cli.Options;
using NanoUpsampler.Files;
using NanoUpsampler.Link.Flashing;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Cli.Commands;

internal sealed partial class FlashCommand(Terminal terminal)
{
    private readonly Option<string?> _port = Text("--port", "NAME", "The board's own USB serial port");
    private readonly Option<string?> _image = Text("--image", "FILE", "A .bin that is already built [default: build one from the clone]");
    private readonly Option<bool> _i2s = new("--i2s") { Description = "Build the image that can also drive an I2S DAC" };

    private readonly Option<bool> _noDirectCalls = new("--no-direct-calls")
    {
        Description = "Build an image that uses only the drivers' public methods, and is slower",
    };

    private readonly Option<string?> _console = Text(
        "--console", "pins|usb", "Put the console on GPIO32 and 33, or on the board's own USB port [default: pins]");

    private readonly Option<string?> _target = Text(
        "--target", "NAME", $"The build of the nanoFramework runtime [default: {ChipDetails.UsualTarget}, unless the chip needs another]");

    private readonly Option<string?> _runtime = Text(
        "--runtime", "VERSION", "The version of the runtime [default: the newest that fits the image]");

    private readonly Option<double?> _timeout = CommonOptions.Number(
        "--timeout", "S", "The longest silence from any step [default: 300 for dotnet, 90 for nanoff, otherwise 30]", 0.1, 3600);

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Print the commands, and run nothing" };
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new FlashCommand(terminal).Describe();

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    // As a POSIX shell or PowerShell would need it.
    private static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:=".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''", StringComparison.Ordinal)}'";

    // nanoff puts these in a path and a web address, and would take a leading dash for an option.
    private static string? Name(ParseResult parsed, Option<string?> option, string example)
    {
        string? name = parsed.GetValue(option);
        bool isName = name is [var first, ..] && char.IsAsciiLetterOrDigit(first)
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-');
        return name is null || isName ? name : throw new InputException($"{option.Name} must be like {example}, not '{name}'.");
    }

    private static string? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? RuntimeFolder() => Setting("NANO_RUNTIMES") switch
    {
        null => null,
        var folder when Directory.Exists(folder) => Path.GetFullPath(folder),
        var other => throw new InputException($"NANO_RUNTIMES must name a folder of runtime packages, and '{other}' is none."),
    };

    private ExampleCommand Describe()
    {
        var command = new ExampleCommand(
            "flash",
            "Puts the nanoFramework runtime and the firmware on a board, and checks that it plays. "
                + "NANOFF may name the nanoff to use, and NANO_RUNTIMES a folder of runtimes.",
            "flash --port /dev/ttyUSB0",
            "flash --port COM3 --console usb",
            "flash --port /dev/ttyUSB0 --image NanoUpsampler.bin --dry-run")
        {
            _port, _image, _i2s, _console, _noDirectCalls, _target, _runtime, _timeout, _dryRun, _json,
        };
        command.SetAction(parsed =>
        {
            FlashRequest request = Request(parsed);
            bool asJson = parsed.GetValue(_json);
            return parsed.GetValue(_dryRun) ? ShowPlan(request, asJson) : Flash(request, asJson);
        });
        return command;
    }

    private FlashRequest Request(ParseResult parsed)
    {
        string port = parsed.GetValue(_port)
            ?? throw new InputException($"flash needs --port NAME, the board's own USB port. {SerialWire.Choices()}");
        ImageBuild? build = Build(parsed);
        return new FlashRequest(port, build?.ImagePath ?? parsed.GetValue(_image)!)
        {
            Build = build,
            Target = Target(parsed),
            RuntimeVersion = Name(parsed, _runtime, "1.17.0.100"),
            Timeout = parsed.GetValue(_timeout) is double seconds ? TimeSpan.FromSeconds(seconds) : null,
            NanoffProgram = Setting("NANOFF"),
            RuntimeFolder = RuntimeFolder(),
        };
    }

    // The runtimes for other series are named as ESP32_S3_BLE and XIAO_ESP32C3 are.
    private string? Target(ParseResult parsed) =>
        Name(parsed, _target, ChipDetails.UsualTarget) is var target && target is not null && OtherSeries().IsMatch(target)
            ? throw new InputException($"--target {target} is for another series of chip. The firmware needs a classic ESP32, "
                + $"and a runtime such as {ChipDetails.UsualTarget}.")
            : target;

    [GeneratedRegex("ESP32[-_]?[SCHP][0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex OtherSeries();

    /// <returns>Null if the image is given.</returns>
    private ImageBuild? Build(ParseResult parsed)
    {
        string? console = parsed.GetValue(_console)?.ToLowerInvariant();
        if (console is not (null or "pins" or "usb"))
        {
            throw new InputException($"--console must be pins or usb, not '{console}'.");
        }

        if (parsed.GetValue(_image) is not null)
        {
            return console is null && !parsed.GetValue(_i2s) && !parsed.GetValue(_noDirectCalls)
                ? null
                : throw new InputException("--i2s, --console and --no-direct-calls choose what to build, so they cannot go with --image.");
        }

        string project = ImageBuild.FindProject(Environment.CurrentDirectory, AppContext.BaseDirectory)
            ?? throw new InputException("There is no firmware here to build. Run flash in a clone of NanoUpsampler, or give --image FILE.");
        return new ImageBuild(project, parsed.GetValue(_i2s), ConsoleOnUsb: console == "usb")
        {
            DirectCalls = !parsed.GetValue(_noDirectCalls),
        };
    }

    private int ShowPlan(FlashRequest request, bool asJson)
    {
        List<string[]> commands = new Flasher(request, (_, _) => { }, terminal.Interrupt).Plan();
        if (asJson)
        {
            terminal.WriteJson(new { commands, BootLog = Array.Empty<string>() });
        }
        else
        {
            commands.ForEach(command => terminal.Out.WriteLine(string.Join(' ', command.Select(Quoted))));
        }

        return ExitCode.Done;
    }

    private int Flash(FlashRequest request, bool asJson)
    {
        TextWriter steps = asJson ? TextWriter.Null : terminal.Out;
        var flasher = new Flasher(request, ShowStep, terminal.Interrupt);
        BootLog boot = flasher.Flash();
        bool passed = boot.Fault is null;
        ShowStep(passed ? "PASSED" : "FAILED", boot.Fault ?? "The board passed its self-test, and is playing.");
        if (asJson)
        {
            terminal.WriteJson(new { flasher.Commands, BootLog = boot.Lines, passed, boot.Fault });
        }

        return passed ? ExitCode.Done : ExitCode.CheckFailed;

        void ShowStep(string step, string line)
        {
            steps.WriteLine($"{step,-8} {line}");
            steps.Flush();
        }
    }
}
