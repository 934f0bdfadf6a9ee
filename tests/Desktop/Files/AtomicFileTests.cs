using NanoUpsampler.Files;

namespace NanoUpsampler.Tests.Files;

[TestClass]
public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Listing => string.Join(' ', Directory.GetFileSystemEntries(folder.Root).Select(Path.GetFileName).Order());

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow(true, "new")]
    [DataRow(false, "old")]
    public void TheEarlierFileStandsUntilTheCommit(bool commit, string expected)
    {
        string path = folder.Write("out", "old");
        using (var file = AtomicFile.Create(path))
        {
            file.WriteText("new");
            file.Stream.Dispose();
            Assert.AreEqual("old", File.ReadAllText(path));
            AtomicFile.Commit(commit ? file : null);
        }

        Assert.AreEqual((expected, "out"), (File.ReadAllText(path), Listing));
    }

    [TestMethod]
    public void IfOneOutputCannotBePutInPlaceNoneIs()
    {
        string path = folder.Write("a", "old");
        using (AtomicFile first = AtomicFile.Create(path), second = AtomicFile.Create(folder.PathOf("b")))
        {
            Directory.CreateDirectory(second.Path);
            Assert.ThrowsExactly<InputException>(() => AtomicFile.Commit(first, second));
        }

        Assert.AreEqual(("old", "a b"), (File.ReadAllText(path), Listing));
    }

    [TestMethod]
    public void AnInputOrAnotherOutputIsRefusedUnderAnyName()
    {
        string input = folder.Write("in", "precious");
        Shell.Run(folder, "mkdir -p sub/deep; ln -s in soft; ln in hard; ln -s . here; ln -s sub/deep far").Succeeded();
        foreach (string name in new[] { "in", "./in", "sub/../in", "soft", "hard", "here/in", "far/../../in" })
        {
            Opened.Refused(() => AtomicFile.Create(folder.PathOf(name), null, input), "same file as the input");
            Opened.Refused(() => AtomicFile.Create(input, folder.PathOf(name)), "same file as the input");
        }

        using var first = AtomicFile.Create(folder.PathOf("new"));
        Opened.Refused(() => AtomicFile.Create(folder.PathOf("here/new")), "Two outputs");
    }

    [TestMethod]
    public void APlaceThatCannotTakeAFileIsRefusedAtOnce()
    {
        Opened.Refused(() => AtomicFile.Create(folder.Root), "folder");
        Opened.Refused(() => AtomicFile.Create(folder.PathOf("missing/out.wav")), "does not exist");
        Opened.Refused(() => AtomicFile.Create(""), "file name");
        Shell.Run(folder, "ln -s loop loop; touch kept; chmod 444 kept").Succeeded();
        Opened.Refused(() => AtomicFile.Create(folder.PathOf("loop")), "back to itself");
        Opened.Refused(() => AtomicFile.Create(folder.PathOf("kept")), "read-only");
        Opened.Refused(() => AtomicFile.Create(folder.PathOf(new string('x', 300))), "too long");
        Assert.AreEqual("kept loop", Listing);
    }

    [TestMethod]
    public void ALinkStaysALinkAndItsTargetKeepsItsPermissions()
    {
        Shell.Run(folder, "echo old > target; chmod 640 target; ln -s target link").Succeeded();
        using var file = AtomicFile.Create(folder.PathOf("link"));
        file.WriteText("new");
        file.Commit();
        Assert.AreEqual("target\n640\nnew", Shell.Run(folder, "readlink link; stat -c %a target; cat target").Out);
    }

    [TestMethod]
    public async Task APipeIsWrittenIntoAndNotReplaced()
    {
        Shell.Run(folder, "mkfifo pipe").Succeeded();
        Task<ToolResult> reader = Task.Run(() => Shell.Run(folder, "cat pipe && test -p pipe"));
        using var file = AtomicFile.Create(folder.PathOf("pipe"));
        file.WriteText("through");
        file.Commit();
        Assert.AreEqual("through", (await reader).Succeeded().Out);
    }

    [TestMethod]
    public void ASignalEndsTheWaitForAPipesReader()
    {
        // The WAV is opened first, so its temporary file shows that the command has reached the pipe.
        const string Script = """
            mkfifo out.svg
            dotnet "$UPSAMPLER" run -o out.wav --plot out.svg & command=$!
            until ls .upsampler-* || ! kill -0 $command; do sleep 0.1; done > /dev/null 2>&1
            sleep 0.2
            kill -TERM $command
            wait $command
            """;

        Assert.AreEqual(130, Shell.Run(folder, Script).ExitCode);
        Assert.AreEqual("out.svg", Path.GetFileName(Directory.GetFiles(folder.Root).Single()));
    }

    [TestMethod]
    public void AFullDiskIsNamed()
    {
        Shell.Run(folder, "ln -s /dev/full out.wav").Succeeded();
        using var file = AtomicFile.Create(folder.PathOf("out.wav"));
        Assert.Contains("out.wav': No space left", Assert.ThrowsExactly<InputException>(() => file.WriteText("x")).Message);
    }
}
