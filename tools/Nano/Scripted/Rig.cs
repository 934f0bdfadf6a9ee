using System;
using System.Device.Gpio;
using NanoUpsampler.Esp32;

namespace NanoUpsampler.Scripted
{
    /// <summary>
    /// What the scripted chip is wired to: a clock, a host on the console, and a list of cues to act out.
    /// It prints each event on a line that starts with "@". Only driver calls move its time, so every runtime prints the same.
    /// </summary>
    internal static partial class Rig
    {
        // About 100 days of running, and far past 32 bits.
        private const long StartMicroseconds = 1L << 43;
        private const int PollMicroseconds = 13;
        private const int PatienceMicroseconds = 20_000_000;
        private const int BootButtonPin = 0;

        private static int _nextCue;
        private static long _givesUpAt = StartMicroseconds + PatienceMicroseconds;
        private static int _readingsToWait;
        private static bool _awaitsRestart;
        private static bool _isOff;

        public static long Now { get; set; } = StartMicroseconds;

        /// <summary>Whether the firmware's running pin is high. What it reads and writes at other times is only its measuring.</summary>
        public static bool IsRunning { get; private set; }

        public static void Print(string line) => Console.WriteLine("@" + line);

        /// <summary>Prints a reading or an output with its time, unless the firmware is only measuring.</summary>
        public static void PrintSample(string kind, int value)
        {
            if (IsRunning)
            {
                Print(kind + Now.ToString() + " " + value.ToString());
            }
        }

        public static void SetRunning(bool running)
        {
            IsRunning = running;
            _awaitsRestart &= !running;
            Print(running ? "run" : "pause");
        }

        public static void CountReading() => _readingsToWait--;

        /// <summary>The firmware reads the timer.</summary>
        public static void Poll()
        {
            // The firmware catches every exception, and then reads the timer before all else.
            if (_isOff)
            {
                throw new PowerOffException();
            }

            Now += PollMicroseconds;
            if (Now > _givesUpAt)
            {
                PowerOff("stuck");
            }

            if (IsRunning && _readingsToWait <= 0 && !_awaitsRestart && !Host.IsBusy)
            {
                string cue = null;
                GetCue(_nextCue, ref cue);
                if (cue == null)
                {
                    PowerOff("end");
                }

                Print($"cue {_nextCue++}");
                int space = cue.IndexOf(' ');
                _givesUpAt = Now + PatienceMicroseconds;
                Act(cue.Substring(0, space), cue.Substring(space + 1));
            }
        }

        /// <summary>Written by the toolchain for each run. A cue is a word and its argument; after the last, the power goes.</summary>
        static partial void GetCue(int index, ref string cue);

        private static void Act(string verb, string argument)
        {
            switch (verb)
            {
                case "play": _readingsToWait = int.Parse(argument); break;
                case "stall": Now += int.Parse(argument); break;
                case "tell": Host.Send(argument, awaitsReply: false); break;
                case "ask": Host.Send(argument, awaitsReply: true); break;
                case "press":
                    _awaitsRestart = true;
                    Chip.Current.OpenPins[BootButtonPin].Change(PinEventTypes.Falling);
                    Now += int.Parse(argument);
                    Chip.Current.OpenPins[BootButtonPin].Change(PinEventTypes.Rising);
                    break;
                default: throw new ArgumentException("There is no cue called " + verb);
            }
        }

        private static void PowerOff(string why)
        {
            Print(why);
            _isOff = true;
            throw new PowerOffException();
        }
    }

    /// <summary>The only way out of the firmware's endless loop.</summary>
    internal sealed class PowerOffException : Exception
    {
    }
}
