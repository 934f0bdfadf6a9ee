using System.ComponentModel;
using NanoUpsampler.Link.Wires;

namespace NanoUpsampler.Link.Flashing;

/// <summary>Takes a board from any state to running an image, and leaves its storage alone.</summary>
/// <param name="request">What to do.</param>
/// <param name="show">Gets each step's name and a line about it, as the step starts or learns something.</param>
/// <param name="interrupt">Ends any step.</param>
internal sealed class Flasher(FlashRequest request, Action<string, string> show, CancellationToken interrupt)
{
    private const int FlashSectorBytes = 4096;

    private static readonly TimeSpan BootPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan BoardPatience = TimeSpan.FromSeconds(90);
    private static readonly TimeSpan DownloadPatience = TimeSpan.FromMinutes(5);

    private readonly Nanoff _nanoff = new(request.NanoffProgram ?? PinnedNanoff(request), request.Port);
    private readonly List<string[]> _commands = [];

    /// <summary>Those that have been run, each a program and its arguments.</summary>
    public IReadOnlyList<string[]> Commands => _commands;

    private string[]? BuildCommand => request.Build is null ? null : [request.DotnetProgram, .. request.Build.Arguments];

    private string[]? InstallCommand => request.NanoffProgram is not null || File.Exists(PinnedNanoff(request))
        ? null
        : [request.DotnetProgram, "tool", "install", "nanoff", "--version", Nanoff.Version, "--tool-path", request.ToolFolder,
            "--allow-roll-forward"];

    /// <summary>The commands that <see cref="Flash"/> would run on a usual board.</summary>
    /// <exception cref="LinkException">The image is given, and is not one.</exception>
    public List<string[]> Plan()
    {
        string imagePath = request.Build is null ? FirmwareImage.Read(request.ImagePath).Path : request.ImagePath;
        string[]?[] commands =
        [
            BuildCommand,
            InstallCommand,
            _nanoff.ReadChip(),
            _nanoff.WriteRuntime(request.Target ?? ChipDetails.UsualTarget, request.RuntimeVersion, isPico: false),
            _nanoff.ReadRuntime(),
            _nanoff.Deploy(imagePath),
        ];
        return [.. commands.OfType<string[]>()];
    }

    /// <exception cref="LinkException">A step failed. The message says what to do.</exception>
    public BootLog Flash()
    {
        OpenPort().Dispose();
        BuildImage();
        var image = FirmwareImage.Read(request.ImagePath);
        InstallNanoff();

        show("Chip", $"asking the board on {request.Port}");
        var chip = ChipDetails.Accept(Succeeded(RunNanoff(_nanoff.ReadChip(), BoardPatience)).Lines);
        show("", chip.ToString());

        string target = request.Target ?? chip.Target;
        show("Runtime", $"downloading {target} and writing it, which can take a minute or two");
        Succeeded(RunNanoff(_nanoff.WriteRuntime(target, request.RuntimeVersion, chip.IsPico), DownloadPatience));

        show("Compare", "asking the runtime for its native checksums");
        var runtime = RuntimeDetails.Parse(RunThroughDebugger(_nanoff.ReadRuntime(), target).Lines);
        runtime.ThrowIfUnfitFor(image);
        show("", $"the image's {image.NativeChecksums.Count} match those of runtime {runtime.Version}");

        show("Deploy", image.Path);
        RunThroughDebugger(_nanoff.Deploy(image.Path), target);
        return Boot();
    }

    private static string PinnedNanoff(FlashRequest request) =>
        Path.Combine(request.ToolFolder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff");

    private SerialWire OpenPort() => SerialWire.Open(request.Port, BootPatience, BootLog.BaudRate);

    private void BuildImage()
    {
        if (BuildCommand is string[] command)
        {
            show("Build", Path.GetFileName(request.ImagePath));
            RunDotnet(command, "The image did not build", "Correct that, or give --image a .bin that was built elsewhere.");
        }
    }

    private void InstallNanoff()
    {
        if (InstallCommand is string[] command)
        {
            show("Install", $"nanoff {Nanoff.Version}, in {request.ToolFolder}");
            RunDotnet(command, "nanoff did not install", "Check the network, or set NANOFF to a nanoff that you have.");
        }
    }

    private void RunDotnet(string[] command, string failure, string advice)
    {
        ToolRun run = Run(command, DownloadPatience, "Install the .NET SDK, and put it on the PATH.");
        if (run.ExitCode is null)
        {
            throw new LinkException($"{failure}: dotnet hung, and was stopped. Check the network, or raise --timeout.");
        }

        if (run.ExitCode != 0)
        {
            string cause = run.Lines.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? run.LastLine;
            bool isRestoreFault = cause.Contains("error NU1", StringComparison.Ordinal);
            throw new LinkException($"{failure}: \"{cause}\". {(isRestoreFault ? "Check the network and your NuGet sources." : advice)}");
        }
    }

    // An image whose console is on USB has taken the debugger's pins. The chip's loader works regardless, and with
    // the first sector blank the core library is gone, so that nothing starts.
    private ToolRun RunThroughDebugger(string[] command, string target)
    {
        ToolRun run = RunNanoff(command, BoardPatience);
        if (Nanoff.Succeeded(run))
        {
            return run;
        }

        show("", "no answer, as when the console is on USB: removing the earlier firmware, and asking again");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("upsampler-");
        try
        {
            string blank = Path.Combine(folder.FullName, "blank.bin");
            File.WriteAllBytes(blank, [.. Enumerable.Repeat((byte)0xFF, FlashSectorBytes)]);
            Succeeded(RunNanoff(_nanoff.OverwriteDeployment(target, blank), BoardPatience));
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        return Succeeded(RunNanoff(command, BoardPatience));
    }

    private ToolRun RunNanoff(string[] command, TimeSpan patience) =>
        Run(command, patience, $"Set NANOFF to the path of nanoff {Nanoff.Version}, or unset it and delete {request.ToolFolder}.");

    private ToolRun Run(string[] command, TimeSpan patience, string adviceIfMissing)
    {
        interrupt.ThrowIfCancellationRequested();
        _commands.Add(command);
        try
        {
            return ToolRun.Of(command, request.Timeout ?? patience, ShowIfRequest, interrupt);
        }
        catch (Win32Exception failure)
        {
            throw new LinkException($"Cannot start '{command[0]}'. {adviceIfMissing}", failure);
        }
    }

    private void ShowIfRequest(string line)
    {
        if (Nanoff.IsRequest(line))
        {
            show("", "the chip's loader does not answer: hold BOOT down until it does");
        }
    }

    private ToolRun Succeeded(ToolRun run) => Nanoff.Succeeded(run) ? run : throw new LinkException(_nanoff.Explain(run));

    // Plain text comes only after a reset, once a debugger has spoken to the runtime.
    private BootLog Boot()
    {
        SerialWire wire = OpenPort();
        using var channel = new LineChannel(wire, request.Port, interrupt);
        show("Boot", wire.ResetBoard() ? "resetting the board" : "this port cannot reset the board: press EN");
        TimeSpan patience = request.Timeout ?? BootPatience;
        var log = BootLog.Read(channel, patience, line => show("", line));
        return log.Lines.Count > 0
            ? log
            : throw new LinkException($"The image is deployed, but the board is silent: no text in {patience.TotalSeconds:0.#} s. "
                + $"Open {request.Port} in a terminal at 921,600 baud, and press EN with BOOT released.");
    }
}
