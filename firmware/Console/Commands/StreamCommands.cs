using System;

namespace NanoUpsampler.Firmware
{
    /// <summary>
    /// Starts a <see cref="LiveStream"/>, and hands out its blocks as docs/watch.md describes them. The board sends nothing
    /// unasked, so a client that vanishes leaves a quiet console.
    /// </summary>
    internal sealed class StreamCommands
    {
        private const int BlocksPerSecond = 16;
        private const int PieceBytes = 128;

        private readonly byte[] _off = Ascii.Of("OFF");
        private readonly ScpiInterpreter _scpi;
        private readonly Instrument _instrument;
        private Counts _counts;
        private long _lateBefore;
        private long _clippedBefore;
        private int _fewestBytes;
        private int _taps;

        // The reply that is being written. There is no block between replies.
        private StreamBlock _block;
        private byte[] _digits;
        private long _clipped;
        private int _part;
        private int _number;
        private bool _hasNumber;
        private int _bytesCopied;

        private StreamCommands(ScpiInterpreter scpi, Instrument instrument)
        {
            _scpi = scpi;
            _instrument = instrument;
        }

        public static void AddTo(ScpiInterpreter scpi, Instrument instrument)
        {
            var self = new StreamCommands(scpi, instrument);
            scpi.Commands.Add("STReam:STARt", self.Start);
            scpi.Commands.Add("STReam:DATA?", self.WriteBlock);
        }

        private Next Start(int stage)
        {
            if (stage == 0)
            {
                return Next.Pause;
            }

            Pipeline pipeline = _instrument.Pipeline;
            pipeline.StartStream(_instrument.Output.InputMicroseconds(pipeline, streams: true));

            // The memory budget has room for one of the two.
            _instrument.Recording = null;
            _counts = pipeline.Counts;
            _lateBefore = _counts.LateEver;
            _clippedBefore = _counts.ClippedEver;
            _taps = pipeline.Upsampler.Table.Taps;
            _fewestBytes = 2 * (pipeline.Settings.RateHz / BlocksPerSecond);
            return Next.Done;
        }

        private Next WriteBlock(int stage)
        {
            StreamBlock block = _block;

            // An earlier reply may have been cut short.
            if (block == null || stage == 0)
            {
                _block = null;
                return AwaitBlock();
            }

            // Each number takes two stages: one to choose it, and one to write it.
            if (_hasNumber)
            {
                return WriteDigits();
            }

            switch (_part++)
            {
                case 0: _scpi.Item(); _number = block.FirstInput; break;
                case 1: _number = _taps; _clipped = _counts.ClippedEver; break;
                case 2: _number = block.LeadChecksum; break;
                case 3: _number = (int)(block.LeadBiasSums >> 32); break;
                case 4: _number = (int)block.LeadBiasSums; break;
                case 5: _number = block.Checksum; break;
                case 6: _number = (int)(_counts.LateEver - _lateBefore); break;
                case 7: _number = (int)(_clipped - _clippedBefore); break;
                case 8: _number = block.Length >> 1; break;
                case 9: _number = block.LineCheck; break;
                default: return WriteReadings(block);
            }

            block.LineCheck = (block.LineCheck * LiveStream.Multiplier) + _number;
            _hasNumber = true;
            return Next.More;
        }

        // The low 30 bits, as five digits. Decimal would take five steps.
        private Next WriteDigits()
        {
            Reply reply = _scpi.Reply;
            byte[] bytes = reply.Bytes, digits = _digits;
            int at = reply.Count, number = _number;
            bytes[at] = digits[(number >> 24) & 63];
            bytes[at + 1] = digits[(number >> 18) & 63];
            bytes[at + 2] = digits[(number >> 12) & 63];
            bytes[at + 3] = digits[(number >> 6) & 63];
            bytes[at + 4] = digits[number & 63];
            reply.Count = at + 5;
            _hasNumber = false;
            return Next.More;
        }

        // Waiting for enough readings paces a client that asks again at once.
        private Next AwaitBlock()
        {
            LiveStream stream = _instrument.Pipeline.Stream;
            if (stream == null)
            {
                _scpi.Item().Text = _off;
                return Next.Done;
            }

            if (stream.Block.Length >= _fewestBytes)
            {
                _block = stream.Take();
                _digits = stream.Digits;
                _part = _bytesCopied = 0;
                _hasNumber = false;
            }

            return Next.More;
        }

        private Next WriteReadings(StreamBlock block)
        {
            Reply reply = _scpi.Reply;
            int left = block.Length - _bytesCopied;
            int count = left < PieceBytes ? left : PieceBytes;
            Array.Copy(block.Bytes, _bytesCopied, reply.Bytes, reply.Count, count);
            reply.Count += count;
            _bytesCopied += count;
            if (count < left)
            {
                return Next.More;
            }

            _block = null;
            return Next.Done;
        }
    }
}
