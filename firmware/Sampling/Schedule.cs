namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Which jobs follow each output of the DAC, as a ring of slots. There is one rule: a job goes to the lightest slot in which it
    /// may be done. Jobs that have no choice are placed first, and then the others, the longest first.
    /// </summary>
    internal sealed class Schedule
    {
        // The interpreter gets a yield for every this many slots, rounded down. A ring has no fewer.
        private const int YieldSlots = 10;

        // A step that finds nothing to do takes about an eighth as long as the longest.
        private const int IdleStepsInLongest = 8;

        private readonly Pipeline _pipeline;
        private readonly Breaks _breaks;
        private readonly JobTimes _times;
        private readonly int _factor;

        // By slot: a bit for each kind of job that it has, and their time.
        private readonly int[] _jobs;
        private readonly int[] _microseconds;

        /// <param name="pipeline">Has the jobs' times.</param>
        /// <param name="breaks">What else takes time.</param>
        /// <param name="streams">Whether a stream is fed. If not, room is left for a recording.</param>
        public Schedule(Pipeline pipeline, Breaks breaks, bool streams)
        {
            _pipeline = pipeline;
            _breaks = breaks;
            _times = pipeline.Times;
            _factor = pipeline.Settings.Factor;
            _jobs = new int[(YieldSlots + _factor - 1) / _factor * _factor];
            _microseconds = new int[_jobs.Length];
            for (int slot = 0; slot < _jobs.Length; slot++)
            {
                PlaceFixedJobs(slot, streams);
            }

            for (int free = Bit(JobKind.Background) | Bit(JobKind.Yield) | (streams ? 0 : Bit(JobKind.Record)); free != 0;)
            {
                JobKind longest = Longest(free);
                PlaceFreeJobs(longest);
                free &= ~Bit(longest);
            }
        }

        private bool IsStepped => _pipeline.Upsampler is SteppedUpsampler;

        // The background gets a step in each stretch of this many. Up to factor 8 most slots have a long job already.
        private int StepSlots => _factor > DacOutput.MostOutputsAtOnce ? 3 : Profiler.Min(5, 2 * _factor);

        private int OutputsPerJob => IsStepped ? 1 : Upsampler.RestWidth;

        /// <summary>The shortest period, in microseconds, that keeps the <see cref="Deadline"/>.</summary>
        [NotInlined]
        public int ShortestPeriod() => Profiler.Max(
            Profiler.Max(ShortestPeriod(_times.Calm, records: false), ShortestPeriod(_times.Calm, records: true)),
            Profiler.Max(ShortestPeriod(_times.Clipping, records: false), ShortestPeriod(_times.Clipping, records: true)));

        /// <summary>The jobs as the loop takes them. One that is not needed is left out, and then costs nothing.</summary>
        /// <returns>The job after output 0.</returns>
        public Job BuildRing()
        {
            int unneeded = (_pipeline.Recording == null ? Bit(JobKind.Record) : 0) | (_breaks.IsWorthYielding ? 0 : Bit(JobKind.Yield));
            var start = new Job();
            Job last = start;
            bool hasBackground = false;
            for (int slot = 0; slot < _jobs.Length; slot++)
            {
                int jobs = _jobs[slot] & ~unneeded;
                jobs = jobs == Bit(JobKind.Nothing) ? jobs : jobs & ~Bit(JobKind.Nothing);
                for (JobKind kind = JobKind.Nothing; jobs >= Bit(kind); kind++)
                {
                    if ((jobs & Bit(kind)) != 0)
                    {
                        int phase = slot % _factor;
                        last = last.Next = new Job { Kind = FormOf(kind, hasBackground), Phase = phase, NextPhase = phase + 1 };
                        last.SharesSlot = (jobs & (Bit(kind) - 1)) != 0;
                        hasBackground |= kind == JobKind.Background;
                    }
                }
            }

            return last.Next = start.Next;
        }

        private static int Bit(JobKind kind) => 1 << (int)kind;

        // While a recording is made, the background goes on only at rates that leave it spare time.
        [NotInlined]
        private int ShortestPeriod(int[] jobMicroseconds, bool records)
        {
            int step = jobMicroseconds[(int)JobKind.Background], busyPart = step - (step / IdleStepsInLongest);
            int[] slots = new int[_jobs.Length];
            int[] steps = new int[_jobs.Length];
            for (int slot = 0; slot < slots.Length; slot++)
            {
                for (int kind = 0, jobs = _jobs[slot] & ~(records ? 0 : Bit(JobKind.Record)); jobs != 0; kind++, jobs >>= 1)
                {
                    slots[slot] += (jobs & 1) * jobMicroseconds[kind];
                }

                int busy = (_jobs[slot] & Bit(JobKind.Background)) == 0 ? 0 : busyPart;
                slots[slot] -= busy;
                steps[slot] = records ? 0 : busy;
            }

            // Whoever takes a stream keeps the background busy.
            bool streams = (_jobs[0] & Bit(JobKind.Checksum)) != 0;
            return Deadline.ShortestPeriod(slots, steps, _breaks, isEverIdle: !streams);
        }

        // Idle background work needs only one look in a ring.
        private JobKind FormOf(JobKind kind, bool hasBackground) => kind switch
        {
            JobKind.Read when _pipeline.Settings.Median > 1 => JobKind.ReadMedian,
            JobKind.Background when hasBackground => JobKind.BusyBackground,
            JobKind.Upsample when _pipeline.Correction != null => JobKind.UpsampleCorrected,
            _ => kind,
        };

        // The kernel writes over an input's outputs, so it must follow the last of them. The reading comes one slot sooner.
        private void PlaceFixedJobs(int slot, bool streams)
        {
            int phase = slot % _factor;
            bool isLast = phase == _factor - 1;
            PlaceIf(true, JobKind.Nothing, slot);
            PlaceIf(phase == Profiler.Max(_factor - 2, 0), JobKind.Read, slot);
            PlaceIf(phase % OutputsPerJob == 0 && !isLast, IsStepped ? JobKind.NextOutput : JobKind.RestOfOutputs, slot);
            PlaceIf(streams, JobKind.Checksum, slot);
            PlaceIf(streams && isLast, JobKind.Stream, slot);
            PlaceIf(isLast, JobKind.Upsample, slot);
        }

        // One in each part of the ring. A recording must wait until all of an input's outputs have been made.
        private void PlaceFreeJobs(JobKind kind)
        {
            int slots = _jobs.Length;
            int parts = slots / (kind == JobKind.Record ? _factor : kind == JobKind.Yield ? YieldSlots : StepSlots);
            int skipped = kind == JobKind.Record ? Profiler.Max(_factor - 2, 0) / OutputsPerJob * OutputsPerJob : 0;
            for (int part = 0; part < parts; part++)
            {
                int lightest = (part * slots / parts) + skipped;
                for (int slot = lightest + 1; slot < (part + 1) * slots / parts; slot++)
                {
                    // Of equal slots the last is best, since the loop has had the longest to catch up after the kernel.
                    int heavier = _microseconds[slot] - _microseconds[lightest];
                    lightest = heavier < 0 || (heavier == 0 && _jobs[slot] <= _jobs[lightest]) ? slot : lightest;
                }

                PlaceIf(true, kind, lightest);
            }
        }

        private JobKind Longest(int kinds)
        {
            int longest = -1;
            for (int kind = 0; kind < Job.Kinds; kind++)
            {
                bool isLonger = (kinds & (1 << kind)) != 0 && (longest < 0 || _times[(JobKind)kind] > _times[(JobKind)longest]);
                longest = isLonger ? kind : longest;
            }

            return (JobKind)longest;
        }

        private void PlaceIf(bool isWanted, JobKind kind, int slot)
        {
            if (isWanted)
            {
                _jobs[slot] |= Bit(kind);
                _microseconds[slot] += _times[kind];
            }
        }
    }
}
