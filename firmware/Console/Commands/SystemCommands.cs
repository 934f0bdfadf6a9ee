namespace NanoUpsampler.Firmware
{
    /// <summary>The commands that every SCPI instrument has, and the counters.</summary>
    internal sealed class SystemCommands
    {
        private readonly byte[] _identity = Ascii.Of($"NanoUpsampler,ESP32,0,{Program.Version}");
        private readonly byte[] _scpiVersion = Ascii.Of("1999.0");
        private readonly ScpiInterpreter _scpi;

        private SystemCommands(ScpiInterpreter scpi) => _scpi = scpi;

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument)
        {
            var self = new SystemCommands(scpi);
            CommandSet commands = scpi.Commands;
            commands.Add("*IDN?", _ => self.Answer(self._identity));
            byte[] options = Ascii.Of(instrument.I2s == null ? "0" : "I2S");
            commands.Add("*OPT?", _ => self.Answer(options));
            commands.Add("*TST?", self.TestSelf);

            // Commands run one after another, so when these are reached, all before them are complete.
            commands.Add("*OPC?", _ => scpi.Answer(1));
            commands.Add("*WAI", _ => Next.Done);

            commands.Add("SYSTem:ERRor?", self.ReportError);
            commands.Add("SYSTem:ERRor:NEXT?", self.ReportError);
            commands.Add("SYSTem:ERRor:COUNt?", _ => scpi.Answer(scpi.Errors.Count));
            commands.Add("SYSTem:VERSion?", _ => self.Answer(self._scpiVersion));

            commands.Add("STATus:LATE?", _ => scpi.Answer(Capped(instrument.Pipeline.Counts.Late)));
            commands.Add("STATus:DELayed?", _ => scpi.Answer(Capped(instrument.Pipeline.Counts.Delayed)));
            commands.Add("STATus:CLIPped?", _ => scpi.Answer(Capped(instrument.Pipeline.Counts.Clipped)));
            commands.Add("STATus:MAXRate?", _ => scpi.Answer(instrument.Pipeline.Limits.HighestHz));
            commands.Add("STATus:GAIN?", _ => scpi.Answer(instrument.Pipeline.Upsampler.GainPpm, NumberReader.Million));
        }

        /// <summary>Runs the self-test, and queues an error if it fails.</summary>
        /// <returns>Null if it passes, or else what went wrong.</returns>
        public static string RunSelfTest(ErrorQueue errors)
        {
            string fault = SelfTest.Run();
            if (fault != null)
            {
                errors.Add(ScpiError.SelfTestFailed, ErrorQueue.Detail(fault));
            }

            return fault;
        }

        private static int Capped(long count) => count < int.MaxValue ? (int)count : int.MaxValue;

        private Next Answer(byte[] text)
        {
            _scpi.Item().Text = text;
            return Next.Done;
        }

        private Next TestSelf(int stage) => stage == 0 ? Next.Pause : _scpi.Answer(RunSelfTest(_scpi.Errors) == null ? 0 : 1);

        private Next ReportError(int stage)
        {
            if (stage > 0)
            {
                return _scpi.Errors.Report(_scpi.Reply, stage - 1);
            }

            _scpi.Item();
            return Next.More;
        }
    }
}
