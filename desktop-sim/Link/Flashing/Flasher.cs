using System.ComponentModel;

namespace NanoUpsampler.Link.Flashing;

/// <summary>Takes a board from any state to running an image, and leaves its storage alone.</summary>
/// <param name="request">What to do.</param>
/// <param name="show">Gets each step's name and a line about it, as the step starts or learns something.</param>
/// <param name="interrupt">Ends any step.</param>
internal sealed class Flasher(FlashRequest request, Action<string, string> show, CancellationToken interrupt)
{
    private static readonly TimeSpan BootPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ServerPatience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan BoardPatience = TimeSpan.FromSeconds(90);
    private static readonly TimeSpan DotnetPatience = TimeSpan.FromMinutes(5);

    private readonly Nanoff _nanoff = new(request.NanoffProgram ?? PinnedNanoff(request), request.Port);
    private readonly BoardPort _port = new(request.Port, interrupt);
    private readonly List<string[]> _commands = [];

    /// <summary>Those that have been run, each a program and its arguments.</summary>
    public IReadOnlyList<string[]> Commands => _commands;

    private string[]? BuildCommand => request.Build is null ? null : [request.DotnetProgram, .. request.Build.Arguments];

    private string[]? InstallCommand => request.NanoffProgram is not null || File.Exists(PinnedNanoff(request))
        ? null
        : [request.DotnetProgram, "tool", "install", "nanoff", "--version", Nanoff.Version, "--tool-path", request.ToolFolder,
            "--allow-roll-forward"];

    /// <summary>The commands that <see cref="Flash"/> would run on a blank board of the usual kind.</summary>
    /// <exception cref="LinkException">The image is given, and is not one.</exception>
    public List<string[]> Plan()
    {
        string imagePath = request.Build is null ? FirmwareImage.Read(request.ImagePath).Path : request.ImagePath;
        string target = request.Target ?? ChipDetails.UsualTarget;
        string[]?[] commands =
        [
            BuildCommand,
            InstallCommand,
            _nanoff.ReadChip(),
            _nanoff.WriteRuntime(target, request.RuntimeVersion, request.RuntimeFolder, isPico: false),
            _nanoff.Write(imagePath, RuntimePackage.UsualDeploymentAddress, target, isPico: false),
        ];
        return [.. commands.OfType<string[]>()];
    }

    /// <exception cref="LinkException">A step failed. The message says what to do.</exception>
    public BootLog Flash()
    {
        _port.ThrowIfUnusable();
        BuildImage();
        var image = FirmwareImage.Read(request.ImagePath);
        InstallNanoff();

        show("Chip", $"asking the board on {request.Port}");
        var chip = ChipDetails.Accept(RunNanoff(_nanoff.ReadChip(), run => run.ExitCode == 0).Lines);
        show("", chip.ToString());

        string target = request.Target ?? chip.Target;
        RuntimePackage runtime = FindRuntime(image, target, chip);

        show("Compare", "asking the chip what its flash holds");
        FlashPart[] blanks = [.. FlashPart.Blanks(runtime.DeploymentAddress + image.Length, runtime.DeploymentEnd)];
        FlashPart[]? leftovers = _port.FindDiffering(blanks, runtime, chip);
        show("", leftovers is null ? $"writing runtime {runtime.Version}, which can take a minute or two" : "the runtime is already there");
        if (leftovers is null)
        {
            WriteRuntime(runtime, target, chip);
            leftovers = _port.FindDiffering(blanks, runtime, chip) ?? blanks;
        }

        show("Deploy", image.Path);
        Erase(leftovers, target, chip);
        RunNanoff(_nanoff.Write(image.Path, runtime.DeploymentAddress, target, chip.IsPico), Nanoff.HasWritten);
        return _port.Boot(RuntimePackage.BaudRateOf(target), request.Timeout ?? BootPatience, show);
    }

    private static string PinnedNanoff(FlashRequest request) =>
        Path.Combine(request.ToolFolder, OperatingSystem.IsWindows() ? "nanoff.exe" : "nanoff");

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
        ToolRun run = Run(command, DotnetPatience, "Install the .NET SDK, and put it on the PATH.");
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

    private RuntimePackage FindRuntime(FirmwareImage image, string target, ChipDetails chip)
    {
        show("Runtime", $"looking for a build of {target} that fits the image");
        using RuntimeServer? server =
            request.RuntimeFolder is null ? new(RuntimeServer.Public, request.Timeout ?? ServerPatience, interrupt) : null;
        string folder = request.RuntimeFolder ?? Nanoff.CacheOf(target);
        RuntimePackage runtime = new RuntimeSearch(target, chip.FlashMegabytes, folder, server, line => show("", line))
            .Find(image, request.RuntimeVersion);
        show("", $"the image's {image.NativeChecksums.Count} native checksums match those of {runtime.Version}");
        return runtime;
    }

    private void WriteRuntime(RuntimePackage runtime, string target, ChipDetails chip)
    {
        if (request.RuntimeFolder is string folder)
        {
            Nanoff.ForgetOtherCopy(Path.Combine(folder, RuntimePackage.FileName(target, runtime.Version)), Nanoff.CacheOf(target));
        }

        RunNanoff(_nanoff.WriteRuntime(target, runtime.Version, request.RuntimeFolder, chip.IsPico), Nanoff.HasWritten);
    }

    private void Erase(FlashPart[] blanks, string target, ChipDetails chip)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("upsampler-");
        try
        {
            string path = Path.Combine(folder.FullName, "blank.bin");
            foreach (FlashPart blank in blanks)
            {
                show("", $"erasing what an earlier image may have left at 0x{blank.Address:X}");
                File.WriteAllBytes(path, blank.Bytes);
                RunNanoff(_nanoff.Write(path, blank.Address, target, chip.IsPico), Nanoff.HasWritten);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private ToolRun RunNanoff(string[] command, Func<ToolRun, bool> succeeded)
    {
        _port.WaitUntilPluggedIn();
        ToolRun run = Run(
            command, BoardPatience, $"Set NANOFF to the path of nanoff {Nanoff.Version}, or unset it and delete {request.ToolFolder}.");
        return succeeded(run) ? run : throw new LinkException(_nanoff.Explain(run));
    }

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
            show("", "the chip's loader does not answer: hold BOOT down until the Boot step, then press EN");
        }
    }
}
