using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>The commands that save, recall and reset the whole state. There is one place to save it in, number 0.</summary>
    internal static class StateCommands
    {
        public static void AddTo(ScpiInterpreter scpi, PowerOnState powerOn)
        {
            Add(scpi, "*RST", 0, powerOn.Reset);
            Add(scpi, "*SAV", 1, powerOn.Save);
            Add(scpi, "*RCL", 1, () => powerOn.Recall());
            Add(scpi, "MEMory:CLEar", 0, powerOn.Forget);
        }

        private static void Add(ScpiInterpreter scpi, string header, int parameters, Action work) => scpi.Commands.Add(header, stage =>
        {
            if (stage > 0)
            {
                work();
                return Next.Done;
            }

            if (parameters > 0)
            {
                scpi.Arguments.Whole(0, 0, 0);
            }

            return Next.Pause;
        }, parameters, parameters);
    }
}
