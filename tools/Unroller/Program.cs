namespace NanoUpsampler.Unroller;

/// <summary>Writes the unrolled kernels. Run it from the repository's root.</summary>
internal static class Program
{
    public const string Folder = "shared/Tuned/Generated";
    public const string Command = "dotnet run --project tools/Unroller";

    private static int Main()
    {
        if (!Directory.Exists(Folder))
        {
            Console.Error.WriteLine($"There is no {Folder} here. Run '{Command}' from the repository's root.");
            return 2;
        }

        foreach (Shape shape in Shape.All)
        {
            File.WriteAllText(Path.Combine(Folder, shape.FileName), ClassText.Of(shape));
        }

        return 0;
    }
}
