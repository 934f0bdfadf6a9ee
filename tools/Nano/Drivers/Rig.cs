using System;

namespace NanoUpsampler.Scripted
{
    /// <summary>
    /// What the scripted drivers are wired to: a clock, a signal, a host on the console, and a list of cues to act out.
    /// It prints each event on a line that starts with "@". Only driver calls move its time, so every runtime prints the same.
    /// </summary>
    public static class Rig
    {
        // About 100 days of running, and far past 32 bits.
        private const long StartMicroseconds = 1L << 43;
        private const int PollMicroseconds = 13;
        private const int PatienceMicroseconds = 20_000_000;

        private static string[] _cues = new string[0];
        private static int _nextCue;
        private static long _givesUpAt = long.MaxValue;
        private static int _readingsToWait;
        private static bool _awaitsRestart;

        internal static long Now { get; set; } = StartMicroseconds;

        /// <summary>Whether the firmware's running pin is high. What it reads and writes at other times is only its measuring.</summary>
        internal static bool IsRunning { get; private set; }

        internal static Action PressButton { get; set; }

        /// <summary>Takes the cues, each a word and its argument. After the last, or one that never ends, the power goes.</summary>
        public static void Follow(string[] cues) => _cues = cues;

        internal static void Print(string line) => Console.WriteLine("@" + line);

        internal static void SetRunning(bool running)
        {
            IsRunning = running;
            _awaitsRestart &= !running;
            Print(running ? "run" : "pause");
        }

        internal static void CountReading() => _readingsToWait--;

        /// <summary>The firmware reads the timer.</summary>
        internal static void Poll()
        {
            Now += PollMicroseconds;
            if (Now > _givesUpAt)
            {
                PowerOff("stuck");
            }

            if (IsRunning && _readingsToWait <= 0 && !_awaitsRestart && !Host.IsBusy)
            {
                if (_nextCue == _cues.Length)
                {
                    PowerOff("end");
                }

                Print("cue " + _nextCue.ToString());
                string cue = _cues[_nextCue++];
                int space = cue.IndexOf(' ');
                _givesUpAt = Now + PatienceMicroseconds;
                Act(cue.Substring(0, space), cue.Substring(space + 1));
            }
        }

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
                    PressButton();
                    break;
                default: throw new ArgumentException("There is no cue called " + verb);
            }
        }

        private static void PowerOff(string why)
        {
            Print(why);
            throw new PowerOffException();
        }
    }

    /// <summary>The only way out of the firmware's endless loop.</summary>
    public sealed class PowerOffException : Exception
    {
    }
}
