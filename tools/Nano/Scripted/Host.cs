namespace NanoUpsampler.Scripted
{
    /// <summary>The computer at the other end of the console. Its bytes arrive at 115,200 baud.</summary>
    internal static class Host
    {
        private const int ByteMicroseconds = 87;

        private static char[] _sending = new char[0];
        private static long _sentAt;
        private static int _taken;
        private static bool _awaitsReply;
        private static string _reply = "";

        public static bool IsBusy => _awaitsReply || _taken < _sending.Length;

        /// <summary>Bytes that have arrived and have not been taken.</summary>
        public static int Waiting
        {
            get
            {
                long arrived = (Rig.Now - _sentAt) / ByteMicroseconds;
                return (arrived < _sending.Length ? (int)arrived : _sending.Length) - _taken;
            }
        }

        public static void Send(string line, bool awaitsReply)
        {
            _sending = (line + "\n").ToCharArray();
            _sentAt = Rig.Now;
            _taken = 0;
            _awaitsReply = awaitsReply;
        }

        public static byte Take() => (byte)_sending[_taken++];

        public static void Hear(byte value)
        {
            if (value != '\n')
            {
                _reply += ((char)value).ToString();
                return;
            }

            Rig.Print("reply " + _reply);
            _reply = "";
            _awaitsReply = false;
        }
    }
}
