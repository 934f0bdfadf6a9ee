using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>What the firmware tells a simulator, as a debugger would learn it. A board has none.</summary>
    internal interface IObserver
    {
        void OnPowerUp(Program program);

        /// <summary>A sampling loop is about to start.</summary>
        void OnPlaying();

        void OnPaused();

        /// <summary>Throw it again, if it is nothing that a board could meet.</summary>
        void OnFailure(Exception failure);
    }
}
