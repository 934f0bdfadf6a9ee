using System;
using System.Device.Adc;
using System.Device.Dac;
using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.PlainLoop
{
    /// <summary>
    /// The firmware's baseline on an ESP32: min-norm at factor 5 as one would write it by hand, with the public drivers, a fixed
    /// bias and no console. Only the weights come from the library. It prints two rates, in outputs a second.
    /// </summary>
    internal sealed class Program
    {
        private const int Factor = 5, Inputs = 200, Outputs = Factor * Inputs;
        private const int WeightBits = 14, Middle = 2048, Shift = WeightBits + 12 - 8;
        private const int Offset = (Middle << WeightBits) + (1 << (Shift - 1));

        private readonly AdcChannel _adc = new AdcController().OpenChannel(6);
        private readonly DacChannel _dac = DacController.GetDefault().OpenChannel(0);
        private readonly int[] _newWeights = new int[Factor], _oldWeights = new int[Factor];

        private Program()
        {
            KernelTable table = Kernels.Build("min-norm", Factor);
            for (int phase = 0; phase < Factor; phase++)
            {
                _newWeights[phase] = table.Weight(phase, 0) / (KernelTable.One >> WeightBits);
                _oldWeights[phase] = table.Weight(phase, 1) / (KernelTable.One >> WeightBits);
            }
        }

        public static void Main()
        {
            var program = new Program();
            ulong start = HighResTimer.GetCurrent();
            program.Play(periodMicroseconds: 0);
            uint period = (uint)(HighResTimer.GetCurrent() - start) / Outputs;
            Console.WriteLine($"Free-running, and so unevenly spaced: {1_000_000 / period}");

            while (!program.Play(period))
            {
                period += 1 + (period / 100);
            }

            Console.WriteLine($"Paced by the timer, with no output late: {1_000_000 / period}");
        }

        /// <summary>Plays at that period, or for 0 without reading the timer.</summary>
        /// <returns>False if an output was late: as in the firmware, more than a quarter of a period after its time.</returns>
        private bool Play(uint periodMicroseconds)
        {
            ulong period = periodMicroseconds, allowance = period / 4, due = HighResTimer.GetCurrent() + (Factor * period);
            int newer = 0;
            for (int input = 0; input < Inputs; input++)
            {
                int older = newer;
                newer = _adc.ReadValue() - Middle;
                for (int phase = 0; phase < Factor; phase++)
                {
                    int level = ((_newWeights[phase] * newer) + (_oldWeights[phase] * older) + Offset) >> Shift;
                    level = level < 0 ? 0 : level > byte.MaxValue ? byte.MaxValue : level;
                    if (period != 0)
                    {
                        ulong now;
                        while ((now = HighResTimer.GetCurrent()) < due)
                        {
                        }

                        if (now - due > allowance)
                        {
                            return false;
                        }

                        due += period;
                    }

                    _dac.WriteValue((ushort)level);
                }
            }

            return true;
        }
    }
}
