namespace NanoUpsampler.Firmware
{
    /// <summary>One of the status registers of IEEE 488.2 and SCPI.</summary>
    internal sealed class StatusRegister
    {
        /// <summary>What is so now.</summary>
        public int Condition;

        /// <summary>What has happened since it was last read.</summary>
        public int Events;

        /// <summary>The events that reach the status byte. None do at power-on.</summary>
        public int Enable = 0;

        /// <summary>A bit that rises is an event.</summary>
        public void SetCondition(int condition)
        {
            Events |= condition & ~Condition;
            Condition = condition;
        }

        /// <returns>The events, which are then cleared.</returns>
        public int TakeEvents()
        {
            int events = Events;
            Events = 0;
            return events;
        }
    }
}
