using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Finds how long a step of the console can take, by timing it on a line of the slowest things to read and write.</summary>
    internal static class StepTimer
    {
        private const string Script =
            "STAT:MAXR?;GAIN?;SYST:ERR:COUN?;:CONF cic5-direct,64,DAC,4.095E+03,0.123456,1;RATE 2E9;SYST:ERR?;CONF?;"
            + "PROC? hold,1,DAC,4095,1,0,4095;REC:STAR 9999;TABL:DATA 1;NONSENSE\n";

        // For steps that the script does not have. ConsoleStepTests holds every command to it.
        private const int AllowancePercent = 5;

        /// <summary>Leaves no reply and no error, and stops each command before it changes anything.</summary>
        public static int LongestStepMicroseconds(ScpiInterpreter scpi)
        {
            byte[] script = Ascii.Of(Script);
            int steps = 0;
            for (Prepare(scpi, script, 0); scpi.Line.Filled > 0; Prepare(scpi, script, ++steps))
            {
                scpi.Step();
            }

            int longest = Profiler.Slowest(_ => scpi.Step(), steps, step => Prepare(scpi, script, step));
            scpi.Reply.Count = scpi.Errors.Count = 0;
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
