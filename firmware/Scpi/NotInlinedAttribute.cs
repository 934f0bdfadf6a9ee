using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// For a short instance method under which much is allocated. nanoCLR inlines such a method, and leaves a stale slot on its stack.
    /// A collection during the call follows that slot, and can damage the heap. A method that has any attribute is not inlined.
    /// </summary>
    [AttributeUsage(AttributeTargets.Method)]
    internal sealed class NotInlinedAttribute : Attribute
    {
    }
}
