using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Finds how long a step of the console can take, by timing the interpreter on a line of the slowest things to read and write.</summary>
    internal static class Rehearsal
    {
        private const string Script =
            "STAT:MAXR?;GAIN?;SYST:ERR:COUN?;:CONF cic5-direct,64,DAC,4.095E+03,0.123456,1;RATE 2E9;SYST:ERR?;CONF?;"
            + "PROC? hold,1,DAC,4095,1,0,4095;REC:STAR 9999;TABL:DATA 1;NONSENSE\n";

        // For steps that the script does not have: sending, receiving, and longer numbers and searches.
        private const int AllowancePercent = 20;

        /// <summary>Leaves no reply and no error, and stops each command before it changes anything.</summary>
        public static int LongestStepMicroseconds(Interpreter scpi)
        {
            byte[] script = Ascii.Of(Script);
            int best = int.MaxValue;
            for (int round = 0; round < Timing.Rounds; round++)
            {
                Array.Copy(script, scpi.Line.Bytes, scpi.Line.Filled = script.Length);
                int longest = 0;
                while (scpi.Line.Filled > 0)
                {
                    longest = Timing.Max(longest, Timing.Of(_ => scpi.Step(), 0));
                    scpi.Reply.Count = 0;
                    if (scpi.NeedsPause)
                    {
                        scpi.Abandon();
                    }
                }

                scpi.Errors.Count = 0;
                best = Timing.Min(best, longest);
            }

            return best * (100 + AllowancePercent) / 100;
        }
    }
}
