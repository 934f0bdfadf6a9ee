using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>Stands in for an output whose driver did not open. It takes any settings, and plays none.</summary>
    internal sealed class MissingOutput : Output
    {
        private readonly string _fault;

        public MissingOutput(string fault)
            : base(null, null, null) => _fault = fault;

        protected override Array Outputs => null;

        public override JobTimes TimeJobs(Pipeline pipeline) => new();

        public override Rehearsal Rehearse(Pipeline pipeline) => new();

        public override int InputMicroseconds(Pipeline pipeline, bool streams) => 0;

        public override void Start(int outputsPerSecond) => throw new DriverException(_fault);

        public override void Play(Pipeline pipeline) => throw new DriverException(_fault);

        protected override Profiler.Work ChecksumJob(int factor) => null;
    }
}
