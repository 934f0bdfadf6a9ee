using NanoUpsampler.Cli;
using NanoUpsampler.Files;

using var interruption = new Interruption();
try
{
    return CommandLine.Run(args, Terminal.OfProcess(interruption.Token));
}
catch (ClosedPipeException)
{
    return ExitCode.Done;
}
