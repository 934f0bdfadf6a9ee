using NanoUpsampler.Benchmarks;

switch (args)
{
    case ["inner-loop"]:
        return InnerLoop.Run();
    case ["race"]:
        return SoxRace.Run(Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "upsampler.exe" : "upsampler"));
    case ["race", var upsampler]:
        return SoxRace.Run(upsampler);
    default:
        Console.Error.WriteLine("""
            Usage: dotnet run --project tests/Benchmarks -c Release -- COMMAND
              inner-loop        time for each output on one core: convert's loops, the board's code and libsoxr
              race [UPSAMPLER]  convert against sox as whole processes; UPSAMPLER is an installed tool to time instead
            """);
        return 2;
}
