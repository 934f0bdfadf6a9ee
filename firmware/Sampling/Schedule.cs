namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Which jobs follow each output of the DAC, as a ring. The long ones get slots of their own where there are enough. A job
    /// that is not needed is left out, and then costs nothing.
    /// </summary>
    /// <remarks>At factor 5 the slots are: rest of the outputs, console, yield, read, upsample.</remarks>
    internal sealed class Schedule
    {
        /// <summary>The job after output 0.</summary>
        public Job First;

        private const int MostSlotsBetweenYields = 6;

        // Longer runs of slots are made of runs of this length, which must end no later than they began.
        private const int LongestRunSlots = 8;

        private readonly int _slots;
        private Job _last;

        /// <param name="upsampler">Gives the factor, and whether outputs are made one at a time.</param>
        /// <param name="corrects">Whether the board is calibrated.</param>
        /// <param name="yields">Whether to take the interpreter's breaks early.</param>
        /// <param name="records">Whether a recording is being made.</param>
        /// <param name="streams">Whether a stream is.</param>
        public Schedule(Upsampler upsampler, bool corrects, bool yields, bool records, bool streams)
        {
            int factor = upsampler.Factor;
            bool isStepped = upsampler is SteppedUpsampler;
            int readPhase = Profiler.Max(factor - 2, 0);
            int recordPhase = isStepped || factor < 5 ? readPhase : factor == 5 ? 0 : 3;
            int streamPhase = isStepped || factor <= 5 ? factor - 1 : recordPhase;
            int lastChecksumPhase = isStepped || factor != 5 ? streamPhase : 2;
            string chores = Chores(factor);
            _slots = chores.Length;
            for (int slot = 0; slot < _slots; slot++)
            {
                int phase = slot % factor;
                Append(new Job { Phase = phase, NextPhase = phase + 1 });

                // The reading comes first, so that the other jobs' times do not move it.
                AddIf(phase == readPhase, JobKind.Read, phase);
                AddIf(isStepped && phase < factor - 1, JobKind.NextOutput, phase);
                AddIf(!isStepped && phase == 0, JobKind.RestOfOutputs, phase);
                AddIf(records && phase == recordPhase, JobKind.Record, phase);

                // A slot adds its own output to the checksum, and the last that does so adds those still to be written too.
                AddIf(streams && phase <= lastChecksumPhase, JobKind.Checksum, phase);
                for (int later = phase + 1; streams && phase == lastChecksumPhase && later < factor; later++)
                {
                    AddIf(true, JobKind.Checksum, later);
                }

                AddIf(streams && phase == streamPhase, JobKind.Stream, phase);
                AddIf(chores[slot] == 'C', JobKind.Console, phase);
                AddIf(chores[slot] == 'c', JobKind.BusyConsole, phase);
                AddIf(chores[slot] == 'y' && yields, JobKind.Yield, phase);
                AddIf(phase == factor - 1, corrects ? JobKind.UpsampleCorrected : JobKind.Upsample, phase);
            }

            _last.Next = First;
        }

        /// <summary>The shortest period, in microseconds, at which no output is late, nor at any longer one.</summary>
        /// <param name="jobMicroseconds">The worst time of each kind of job. That of <see cref="JobKind.Nothing"/> is a slot's own.</param>
        /// <param name="breaks">What else takes time.</param>
        public int ShortestPeriod(int[] jobMicroseconds, Breaks breaks)
        {
            int[] slots = new int[_slots];
            Job job = First;
            for (int slot = 0; slot < _slots; slot++)
            {
                slots[slot] = jobMicroseconds[(int)JobKind.Nothing];
                do
                {
                    slots[slot] += job.Kind == JobKind.Nothing ? 0 : jobMicroseconds[(int)job.Kind];
                    job = job.Next;
                }
                while (job.SharesSlot);
            }

            // At long periods the yields are too far apart to forestall a break. Those periods must have room for one.
            int withBreak = ShortestPeriod(slots, breaks, breaks.LongestMicroseconds + breaks.StrayMicroseconds);
            bool yieldsInTime = (MostSlotsBetweenYields * withBreak) + (withBreak / 2) < Breaks.ShortestSliceMicroseconds;
            return yieldsInTime ? ShortestPeriod(slots, breaks, breaks.StrayMicroseconds) : withBreak;
        }

        // A slot may run into the next, so long as every run of slots, begun one poll late, ends within the deadline.
        private static int ShortestPeriod(int[] slots, Breaks breaks, int breakMicroseconds)
        {
            const int Parts = Metronome.DeadlineParts;
            int delay = breaks.PollMicroseconds + breakMicroseconds;
            int longestRun = Profiler.Min(slots.Length, LongestRunSlots);
            int period = Parts * breaks.WithUartWakes(delay);
            for (int first = 0; first < slots.Length; first++)
            {
                int work = 0;
                for (int run = 1; run <= longestRun; run++)
                {
                    work += RateLimits.WithMargin(slots[(first + run - 1) % slots.Length]);
                    period = Profiler.Max(period, Parts * breaks.WithUartWakes(delay + work) / ((Parts * run) + 1));
                }

                period = Profiler.Max(period, breaks.WithUartLoad(work) / longestRun);
            }

            return period;
        }

        // A letter for each slot: C for the console, c for a busy console, y for a yield. Up to factor 3 the ring has two inputs.
        private static string Chores(int factor)
        {
            string[] small = { "Cy", "-C-y", "C--y--", "yC--", "-Cy--", "-Cy---", "-Cy-y--", "-Cy-cy--" };
            if (factor <= small.Length)
            {
                return small[factor - 1];
            }

            string chores = "yC-";
            while (chores.Length < factor)
            {
                chores += "yc-";
            }

            return chores.Substring(0, factor - 2) + "--";
        }

        private void AddIf(bool isWanted, JobKind kind, int phase)
        {
            if (isWanted && _last.Kind == JobKind.Nothing)
            {
                _last.Kind = kind;
            }
            else if (isWanted)
            {
                Append(new Job { Kind = kind, Phase = phase, NextPhase = phase + 1, SharesSlot = true });
            }
        }

        private void Append(Job job)
        {
            First ??= job;
            (_last ?? job).Next = job;
            _last = job;
        }
    }
}
