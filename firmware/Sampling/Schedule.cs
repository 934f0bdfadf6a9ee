namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Which jobs follow each output of the DAC, as a ring of slots. There is one rule: a job goes to the lightest slot in which it
    /// may be done. Jobs that have no choice are placed first, and then the others, the longest first.
    /// </summary>
    internal sealed class Schedule
    {
        // The background work gets a step in each stretch of this many slots, and the interpreter a yield in every other.
        private const int StretchSlots = 4;

        private readonly Pipeline _pipeline;
        private readonly Breaks _breaks;
        private readonly int[] _jobMicroseconds;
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
            _jobMicroseconds = pipeline.JobMicroseconds;
            _factor = pipeline.Settings.Factor;
            _jobs = new int[_factor < StretchSlots ? 2 * _factor : _factor];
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

        /// <summary>The shortest period, in microseconds, at which no output is late, nor at any longer one.</summary>
        public int ShortestPeriod()
        {
            int mostSlotsBetweenYields = 0;
            for (int slot = 0, since = 0; slot < 2 * _jobs.Length; slot++)
            {
                mostSlotsBetweenYields = Profiler.Max(mostSlotsBetweenYields, ++since);
                since = (_jobs[slot % _jobs.Length] & Bit(JobKind.Yield)) == 0 ? since : 0;
            }

            return Deadline.ShortestPeriod(_microseconds, _breaks, mostSlotsBetweenYields);
        }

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
            PlaceIf(IsStepped ? !isLast : phase == 0, IsStepped ? JobKind.NextOutput : JobKind.RestOfOutputs, slot);
            PlaceIf(streams, JobKind.Checksum, slot);
            PlaceIf(streams && isLast, JobKind.Stream, slot);
            PlaceIf(isLast, JobKind.Upsample, slot);
        }

        // One in each part of the ring. A recording needs all of an input's outputs, which a stepped kernel has only near the end.
        private void PlaceFreeJobs(JobKind kind)
        {
            int slots = _jobs.Length;
            int stretches = Profiler.Max(slots / StretchSlots, 1);
            int parts = kind == JobKind.Record ? slots / _factor : kind == JobKind.Yield ? (stretches + 1) / 2 : stretches;
            int skipped = kind == JobKind.Record && IsStepped ? Profiler.Max(_factor - 2, 0) : 0;
            for (int part = 0; part < parts; part++)
            {
                int lightest = (part * slots / parts) + skipped;
                for (int slot = lightest + 1; slot < (part + 1) * slots / parts; slot++)
                {
                    int heavier = _microseconds[slot] - _microseconds[lightest];
                    lightest = heavier < 0 || (heavier == 0 && _jobs[slot] < _jobs[lightest]) ? slot : lightest;
                }

                PlaceIf(true, kind, lightest);
            }
        }

        private JobKind Longest(int kinds)
        {
            int longest = -1;
            for (int kind = 0; kind < Job.Kinds; kind++)
            {
                bool isLonger = (kinds & (1 << kind)) != 0 && (longest < 0 || _jobMicroseconds[kind] > _jobMicroseconds[longest]);
                longest = isLonger ? kind : longest;
            }

            return (JobKind)longest;
        }

        private void PlaceIf(bool isWanted, JobKind kind, int slot)
        {
            if (isWanted)
            {
                _jobs[slot] |= Bit(kind);
                _microseconds[slot] += _jobMicroseconds[(int)kind];
            }
        }
    }
}
