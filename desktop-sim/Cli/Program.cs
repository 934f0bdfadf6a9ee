using NanoUpsampler.Cli;

return CommandLine.Run(args, Terminal.OfProcess());
