using NanoUpsampler.Link;
using NanoUpsampler.Link.Flashing;

namespace NanoUpsampler.Tests.Link.Flashing;

/// <summary>The steps that run dotnet, with a script in its place.</summary>
[TestClass]
public sealed class BuildAndInstallTests
{
    [TestMethod]
    [DataRow(false, false, true, "NanoUpsampler.bin", "")]
    [DataRow(true, false, true, "NanoUpsampler-i2s.bin", " -p:I2s=true")]
    [DataRow(false, true, false, "NanoUpsampler-usb.bin", " -p:ConsolePort=usb -p:DirectCalls=false")]
    [DataRow(true, true, true, "NanoUpsampler-i2s-usb.bin", " -p:I2s=true -p:ConsolePort=usb")]
    public void TheImageIsBuiltEachTimeAndNanoffIsInstalledOnce(bool i2s, bool consoleOnUsb, bool direct, string file, string properties)
    {
        using var board = new BoardOnUsb();
        var image = new ImageBuild(board.Folder.PathOf("image"), i2s, consoleOnUsb) { DirectCalls = direct };
        FlashRequest request = Request(board, image, $"""
            echo "$*" >> dotnet.log
            case $1 in
                build) mkdir -p image/bin/Release; cp 'an image.bin' image/bin/Release/{file} ;;
                tool) mkdir tool; printf '#!/bin/sh\nexec {board.Nanoff} "$@"\n' > tool/nanoff; chmod +x tool/nanoff ;;
            esac
            """);

        Assert.IsNull(Flash(request).Fault);
        Assert.IsNull(Flash(request).Fault);

        string build = $"build {board.Folder.PathOf("image")} -c Release{properties}";
        string install = $"tool install nanoff --version 2.5.162 --tool-path {request.ToolFolder} --allow-roll-forward";
        Assert.AreEqual($"{build}\n{install}\n{build}", board.Read("dotnet.log"));
    }

    [TestMethod]
    [DataRow("echo 'image.csproj : error NU1301: Unable to load the service index'; echo 'Build FAILED.'; exit 1", "NU1301", "network")]
    [DataRow("echo 'Settings.cs(9,5): error CS1002: ; expected'; echo '1 Error(s)'; exit 1", "CS1002", "Correct that")]
    [DataRow("[ $1 = build ] || { echo 'Unable to load the service index' >&2; exit 1; }", "nanoff did not install", "network")]
    public void WhenDotnetFailsAnEarlierImageIsNotFlashed(string script, string cause, string advice)
    {
        using var board = new BoardOnUsb();
        var build = new ImageBuild(board.Folder.PathOf("image"), WithI2s: false, ConsoleOnUsb: false);
        Directory.CreateDirectory(Path.GetDirectoryName(build.ImagePath)!);
        File.Copy(board.Image, build.ImagePath);

        string message = Assert.ThrowsExactly<LinkException>(() => Flash(Request(board, build, script))).Message;
        Assert.Contains(cause, message);
        Assert.Contains(advice, message);
        Assert.AreEqual("", board.Steps);
    }

    [TestMethod]
    public void ACloneIsFoundFromAnyFolderInIt()
    {
        using var clone = new TempFolder();
        string project = Directory.CreateDirectory(clone.PathOf(Path.Combine("firmware", "image"))).FullName;
        Assert.IsNull(ImageBuild.FindProject(project));
        clone.Write("nano.sln", "");
        Assert.AreEqual(project, ImageBuild.FindProject(Path.GetTempPath(), clone.PathOf("docs")));
    }

    [TestMethod]
    public void CtrlCStopsAStep()
    {
        using var board = new BoardOnUsb();
        using var interrupt = new CancellationTokenSource();
        board.Folder.Write("chip.fault", "echo $$ > pid; echo 'Hold down the BOOT'; sleep 600");
        var request = new FlashRequest(board.Port, board.Image) { NanoffProgram = board.Nanoff, RuntimeFolder = board.RuntimeFolder };
        var flasher = new Flasher(request, (step, _) => interrupt.CancelAfter(step == "" ? 0 : Timeout.Infinite), interrupt.Token);

        Assert.ThrowsExactly<OperationCanceledException>(flasher.Flash);
        Assert.IsFalse(Directory.Exists($"/proc/{board.Read("pid")}"));
    }

    private static FlashRequest Request(BoardOnUsb board, ImageBuild build, string dotnetScript) => new(board.Port, build.ImagePath)
    {
        Build = build,
        RuntimeFolder = board.RuntimeFolder,
        ToolFolder = board.Folder.PathOf("tool"),
        DotnetProgram = board.WriteProgram("dotnet", $"#!/bin/sh\ncd {board.Folder.Root}\n{dotnetScript}\n"),
    };

    private static BootLog Flash(FlashRequest request) => new Flasher(request, (_, _) => { }, CancellationToken.None).Flash();
}
