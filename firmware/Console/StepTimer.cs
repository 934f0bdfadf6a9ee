using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Finds how long a step of the console can take, by timing it on a line of the slowest things to read and write.</summary>
    internal static class StepTimer
    {
        private const string Script = "RATE 2.E9;SYST:ERR?;BIAS?;GAIN 1\n";

        // For steps that the script does not have. ConsoleStepTests holds every command to it.
        private const int AllowancePercent = 10;

        /// <summary>Leaves no error, and stops each command before it changes anything.</summary>
        /// <param name="scpi">With all its commands.</param>
        /// <param name="loop">Has a turn before each step, as a sampling loop has.</param>
        public static int LongestStepMicroseconds(SerialConsole scpi, Rehearsal loop)
        {
            byte[] script = Ascii.Of(Script);
            int steps = 0;
            for (Prepare(scpi, script, 0); scpi.Line.Filled > 0; Prepare(scpi, script, ++steps))
            {
                scpi.Step();
            }

            int longest = Profiler.Slowest(_ => scpi.Work.Step(), steps, step =>
            {
                Prepare(scpi, script, step);
                loop.Turn();
            });
            longest -= Profiler.Slowest(_ => { }, prepare: _ => loop.Turn());
            scpi.Errors.Count = 0;
            return longest * (100 + AllowancePercent) / 100;
        }

        private static void Prepare(ScpiInterpreter scpi, byte[] script, int step)
        {
            scpi.Reply.Count = 0;
            if (step == 0)
            {
                scpi.Errors.Count = 0;
                scpi.Line.Filled = script.Length;
                Array.Copy(script, scpi.Line.Bytes, script.Length);
            }
            else if (scpi.NeedsPause)
            {
                scpi.Abandon();
            }
        }
    }
}
