using nanoFramework.Hardware.Esp32;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// A loop's jobs, run one after another as the loop runs them, but with no beat to wait for. The interpreter runs from flash
    /// through a small cache, from which the jobs evict each other, so one that is timed alone can seem twice as quick as it is.
    /// </summary>
    internal sealed class Rehearsal
    {
        private const int Low = 0;
        private const int Middle = 1 << (Settings.AdcBits - 1);
        private const int High = Settings.TopAdcCode;

        private readonly Profiler.Work[] _jobs = new Profiler.Work[Job.Kinds + 1];

        // The last job is empty. Its time is what the timing itself adds to the others'.
        public Rehearsal() => _jobs[Job.Kinds] = _ => { };

        /// <param name="kind">Gives its place in a turn.</param>
        /// <param name="job">Takes an ADC code.</param>
        public void Add(JobKind kind, Profiler.Work job) => _jobs[(int)kind] = job;

        /// <summary>Does each job once.</summary>
        public void Turn()
        {
            foreach (Profiler.Work job in _jobs)
            {
                job?.Invoke(Middle);
            }
        }

        /// <summary>With a level that cannot clip, and with runs at both rails, which clip with and without negative weights.</summary>
        public JobTimes Time()
        {
            var times = new JobTimes();
            Time(new[] { Middle }, times.Calm);
            Time(new[] { Low, High, High, High, Low, Low, High, High }, times.Clipping);
            return times;
        }

        /// <summary>Adds the times of some jobs that do not depend on the input.</summary>
        public void TimeAlso(JobTimes times, JobKind first, JobKind last)
        {
            int[] worst = new int[Job.Kinds];
            Time(new[] { Middle }, worst);
            for (JobKind kind = first; kind <= last; kind++)
            {
                times[kind] = worst[(int)kind];
            }
        }

        private void Time(int[] codes, int[] worst)
        {
            // The first input after a reset is slow, but the loop deals with it before its first beat.
            Turn();

            // Each input counts with its best of a few rounds, so that an interrupt does not.
            int[] best = new int[codes.Length * _jobs.Length];
            for (int round = 0; round < Profiler.Rounds; round++)
            {
                int index = 0;
                foreach (int code in codes)
                {
                    foreach (Profiler.Work job in _jobs)
                    {
                        if (job != null)
                        {
                            ulong start = HighResTimer.GetCurrent();
                            job(code);
                            int time = (int)(HighResTimer.GetCurrent() - start);
                            best[index] = round == 0 || time < best[index] ? time : best[index];
                        }

                        index++;
                    }
                }
            }

            for (int first = 0; first < best.Length; first += _jobs.Length)
            {
                for (int kind = 0; kind < Job.Kinds; kind++)
                {
                    worst[kind] = Profiler.Max(worst[kind], best[first + kind] - best[first + Job.Kinds]);
                }
            }
        }
    }
}
