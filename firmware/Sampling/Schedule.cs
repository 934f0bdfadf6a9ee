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

        // Larger factors give the console every third slot already, and take long to try.
        private const int LargestSharingFactor = 8;

        // At this many times a schedule's shortest period, every slot has spare time, which the metronome gives to the console.
        private const int LeisurelyPeriods = 3;

        private readonly int[] _jobMicroseconds;
        private readonly Breaks _breaks;
        private readonly int _slots;
        private Job _last;

        /// <param name="upsampler">Gives the factor, and whether outputs are made one at a time.</param>
        /// <param name="jobMicroseconds">The worst time of each kind of job. That of <see cref="JobKind.Nothing"/> is a slot's own.</param>
        /// <param name="breaks">What else takes time.</param>
        /// <param name="corrects">Whether the board is calibrated.</param>
        /// <param name="records">Whether a recording is being made.</param>
        /// <param name="streams">Whether a stream is.</param>
        /// <param name="sharedPhases">The slots of this many first outputs have a step for a busy console too, unless they read.</param>
        public Schedule(
            Upsampler upsampler, int[] jobMicroseconds, Breaks breaks, bool corrects, bool records, bool streams, int sharedPhases = 0)
        {
            _jobMicroseconds = jobMicroseconds;
            _breaks = breaks;
            int factor = upsampler.Factor;
            bool isStepped = upsampler is SteppedUpsampler;
            int readPhase = Profiler.Max(factor - 2, 0);
            int recordPhase = isStepped || factor < 5 ? readPhase : factor == 5 ? 0 : 3;
            int streamPhase = isStepped || factor < 5 ? factor - 1 : 3;
            int lastChecksumPhase = isStepped || factor != 5 ? streamPhase : 2;

            // With no empty slot for it, a recording borrows the console's. Such a recording lasts only a second or so.
            bool borrows = records && !isStepped && factor is 4 or 5 && sharedPhases == 0;
            string background = BackgroundJobs(factor);
            _slots = background.Length;
            for (int slot = 0; slot < _slots; slot++)
            {
                int phase = slot % factor;
                Append(new Job { Phase = phase, NextPhase = phase + 1 });

                // The reading comes first, so that the other jobs' times do not move it.
                AddIf(phase == readPhase, JobKind.Read, phase);
                AddIf(isStepped && phase < factor - 1, JobKind.NextOutput, phase);
                AddIf(!isStepped && phase == 0, JobKind.RestOfOutputs, phase);
                AddIf(records && !borrows && phase == recordPhase, JobKind.Record, phase);

                // A slot adds its own output to the checksum, and the last that does so adds those still to be written too.
                AddIf(streams && phase <= lastChecksumPhase, JobKind.Checksum, phase);
                for (int later = phase + 1; streams && phase == lastChecksumPhase && later < factor; later++)
                {
                    AddIf(true, JobKind.Checksum, later);
                }

                AddIf(streams && phase == streamPhase, JobKind.Stream, phase);
                char letter = background[slot];
                bool isShared = phase < sharedPhases && letter != 'C' && (phase != readPhase || factor == 1);
                AddIf(letter == 'C', borrows ? JobKind.RecordForConsole : JobKind.Console, phase);
                AddIf(letter == 'c' || isShared, JobKind.BusyConsole, phase);
                AddIf(letter == 'y' && breaks.IsWorthYielding, JobKind.Yield, phase);
                AddIf(phase == factor - 1, corrects ? JobKind.UpsampleCorrected : JobKind.Upsample, phase);
            }

            _last.Next = First;
        }

        /// <summary>The schedule that gives a busy console the most steps at the pipeline's rate.</summary>
        public static Schedule For(Pipeline pipeline)
        {
            int factor = pipeline.Settings.Factor;
            int period = 1_000_000 / pipeline.BeatsPerSecond;
            for (int sharedPhases = factor <= LargestSharingFactor ? factor : 0; sharedPhases > 0; sharedPhases -= 2)
            {
                Schedule schedule = For(pipeline, sharedPhases);
                int shortest = schedule.ShortestPeriod();
                if (period >= shortest)
                {
                    return period < LeisurelyPeriods * shortest ? schedule : For(pipeline, 0);
                }
            }

            return For(pipeline, 0);
        }

        /// <summary>The shortest period, in microseconds, at which no output is late, nor at any longer one.</summary>
        public int ShortestPeriod()
        {
            int[] slots = new int[_slots];
            Job job = First;
            for (int slot = 0; slot < _slots; slot++)
            {
                slots[slot] = _jobMicroseconds[(int)JobKind.Nothing];
                do
                {
                    slots[slot] += job.Kind == JobKind.Nothing ? 0 : _jobMicroseconds[(int)job.Kind];
                    job = job.Next;
                }
                while (job.SharesSlot);
            }

            return Deadline.ShortestPeriod(slots, _breaks, MostSlotsBetweenYields);
        }

        private static Schedule For(Pipeline pipeline, int sharedPhases) => new(
            pipeline.Upsampler,
            pipeline.Limits.JobMicroseconds,
            pipeline.Output.Breaks,
            corrects: pipeline.Correction != null,
            records: pipeline.Recording != null,
            streams: pipeline.Stream != null,
            sharedPhases);

        // A letter for each slot: C for the console, c for a busy console, y for a yield. Up to factor 3 the ring has two inputs.
        private string BackgroundJobs(int factor)
        {
            // At factor 2 they go in the lighter slot.
            int readSlot = _jobMicroseconds[(int)JobKind.Read] + _jobMicroseconds[(int)JobKind.Record]
                + _jobMicroseconds[(int)JobKind.NextOutput] + _jobMicroseconds[(int)JobKind.RestOfOutputs];
            string ofTwo = _jobMicroseconds[(int)JobKind.Upsample] < readSlot ? "-C-y" : "C-y-";
            string[] small = { "Cy", ofTwo, "C--y--", "yC--", "-Cy--", "-Cy---", "-Cy-y--", "-Cy-cy--" };
            if (factor <= small.Length)
            {
                return small[factor - 1];
            }

            string background = "yC-";
            while (background.Length < factor)
            {
                background += "yc-";
            }

            return background.Substring(0, factor - 2) + "--";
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
