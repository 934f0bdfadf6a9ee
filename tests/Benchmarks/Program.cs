using NanoUpsampler.Benchmarks;

string builtUpsampler = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "upsampler.exe" : "upsampler");
return args switch
{
    ["inner-loop"] => InnerLoop.Run(),
    ["race"] => Compare(Race.Run, builtUpsampler),
    ["race", var upsampler] => Compare(Race.Run, upsampler),
    ["quality"] => Compare(Quality.Run, builtUpsampler),
    _ => Refuse("""
        Usage: dotnet run --project tests/Benchmarks -c Release -- COMMAND
          inner-loop        time for each output on one core: convert's loops, the board's code and libsoxr
          race [UPSAMPLER]  convert against sox and ffmpeg as whole processes; UPSAMPLER is an installed tool to time instead
          quality           the errors of the same three on tones
        """),
};

static int Compare(Action<string, string> benchmark, string upsampler)
{
    Resampler[] missing = Array.FindAll(Resampler.BandLimited(upsampler, toHz: 1), resampler => !resampler.IsInstalled);
    foreach (Resampler resampler in missing)
    {
        if (resampler.Program == upsampler)
        {
            return Refuse($"Cannot start '{upsampler}'. Give the path of the upsampler command.");
        }

        Console.WriteLine($"{resampler.Name} is not installed, so it is left out.");
    }

    string folder = Directory.CreateTempSubdirectory("upsampler-benchmark-").FullName;
    Console.CancelKeyPress += (_, _) => Directory.Delete(folder, recursive: true);
    try
    {
        benchmark(upsampler, folder);
        return 0;
    }
    finally
    {
        Directory.Delete(folder, recursive: true);
    }
}

static int Refuse(string message)
{
    Console.Error.WriteLine(message);
    return 2;
}
