using NanoUpsampler.Toolchain.Steps;

namespace NanoUpsampler.Toolchain;

/// <summary>One thing to build, run and judge. It fails by throwing <see cref="CheckFailedException"/>.</summary>
internal delegate void StepAction(Workbench workbench, TextWriter log);

internal sealed record Step(string Title, StepAction Run);

internal sealed record Verb(string Name, string Summary, IReadOnlyList<Step> Steps);

/// <summary>Builds and runs the board's code with nanoFramework's own converter and runtime.</summary>
internal static class Program
{
    private static readonly Step Firmware = new("The firmware on nanoCLR", FirmwareStep.Run);
    private static readonly Step Heaps = new("The boot at every heap size", HeapStep.Run);

    private static readonly Verb[] Verbs =
    [
        new("check", "build the images and every .nfproj against the real libraries, and run the tests and the firmware on nanoCLR",
        [
            new("Projects", ProjectsStep.Run),
            new("The scan's examples on nanoCLR", ScanExamplesStep.Run),
            new("Device tests on nanoCLR", DeviceTestsStep.Run),
            new("Kernel tables on nanoCLR", TablesStep.Run),
            Firmware,
            Heaps,
        ]),
        new("script", "only play the firmware's script", [Firmware]),
        new("heap", "only boot the firmware at every heap size", [Heaps]),
        new("bench", "time the kernels, the baselines and the floor on nanoCLR", [new("Kernels on nanoCLR", BenchStep.Run)]),
    ];

    /// <returns>0 if the verb passed or was skipped, 1 if a step failed, 2 for bad usage or settings.</returns>
    public static int Run(string[] args, IReadOnlyList<Verb> verbs, Func<string, string?> environment, TextWriter log, TextWriter error)
    {
        Verb? verb = args.Length == 1 ? verbs.FirstOrDefault(known => known.Name == args[0]) : null;
        if (verb is null)
        {
            error.WriteLine("Usage: dotnet run --project tools/Toolchain -c Release -- VERB");
            error.WriteLine(string.Join(Environment.NewLine, verbs.Select(known => $"  {known.Name,-8}{known.Summary}")));
            return 2;
        }

        NanoSettings? settings;
        try
        {
            settings = NanoSettings.Read(environment);
        }
        catch (SettingsException exception)
        {
            error.WriteLine($"error: {exception.Message}");
            return 2;
        }

        if (settings is null)
        {
            log.WriteLine($"SKIPPED: '{verb.Name}' ran nothing on nanoCLR, because NANOCLR is not set. See docs/checks.md.");
            return 0;
        }

        using var workbench = new Workbench(settings);
        string[] failed = [.. verb.Steps.Where(step => !Passes(step, workbench, log, error)).Select(step => step.Title)];
        log.WriteLine(failed.Length == 0 ? $"PASSED: {verb.Name}" : $"FAILED: {string.Join("; ", failed)}");
        return failed.Length == 0 ? 0 : 1;
    }

    private static int Main(string[] args) => Run(args, Verbs, Environment.GetEnvironmentVariable, Console.Out, Console.Error);

    private static bool Passes(Step step, Workbench workbench, TextWriter log, TextWriter error)
    {
        log.WriteLine($"== {step.Title}");
        try
        {
            step.Run(workbench, log);
            return true;
        }
        catch (CheckFailedException exception)
        {
            error.WriteLine($"error: {exception.Message}");
            return false;
        }
    }
}
