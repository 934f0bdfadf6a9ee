namespace NanoUpsampler.Link.Flashing;

/// <summary>One of the four images that a clone of the repository builds.</summary>
internal sealed record ImageBuild(string ProjectFolder, bool WithI2s, bool ConsoleOnUsb)
{
    /// <summary>Whether the image calls the drivers' native methods itself, and so passes by their locks.</summary>
    public bool DirectCalls { get; init; } = true;

    public string ImagePath =>
        Path.Combine(ProjectFolder, "bin", "Release", $"NanoUpsampler{(WithI2s ? "-i2s" : "")}{(ConsoleOnUsb ? "-usb" : "")}.bin");

    /// <summary>What follows <c>dotnet</c>.</summary>
    public IEnumerable<string> Arguments
    {
        get
        {
            string[] i2s = WithI2s ? ["-p:I2s=true"] : [];
            string[] usb = ConsoleOnUsb ? ["-p:ConsolePort=usb"] : [];
            string[] calls = DirectCalls ? [] : ["-p:DirectCalls=false"];
            return ["build", ProjectFolder, "-c", "Release", .. i2s, .. usb, .. calls];
        }
    }

    /// <summary>The image's project in the first clone that holds one of these folders; null if none does.</summary>
    public static string? FindProject(params string[] folders)
    {
        foreach (string start in folders)
        {
            for (var folder = new DirectoryInfo(start); folder is not null; folder = folder.Parent)
            {
                string project = Path.Combine(folder.FullName, "firmware", "image");
                if (Directory.Exists(project) && File.Exists(Path.Combine(folder.FullName, "nano.sln")))
                {
                    return project;
                }
            }
        }

        return null;
    }
}
