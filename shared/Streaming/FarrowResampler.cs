using System;

namespace NanoUpsampler
{
    /// <summary>
    /// Lagrange interpolation at any ratio and any delay. Output n is the input's value at n × inRate / outRate - delay,
    /// and comes as soon as its base points have. The position is an exact fraction, so it never drifts.
    /// </summary>
    public sealed class FarrowResampler
    {
        /// <summary>The largest rate. Only the ratio of the two matters.</summary>
        public const int MaxRate = 1 << 30;

        /// <summary>The longest delay or advance, in inputs.</summary>
        public const int MaxDelayInputs = 1 << 20;

        private const long Half = FixedPoint.One / 2;

        private readonly FarrowPolynomial _polynomial;
        private readonly FarrowPolynomial _olderPolynomial;
        private readonly FinalScaler _scaler;
        private readonly int[] _newestFirst;
        private readonly int _inTop;
        private readonly int _outRate;
        private readonly bool _centred;

        // A position is whole inputs and ticks. An input is outRate × 2^30 ticks, so a step is a whole number of them.
        private readonly long _ticksPerInput;
        private readonly long _stepTicks;
        private readonly int _stepInputs;
        private readonly long _firstTicks;
        private readonly long _firstWait;

        private long _ticks;
        private long _inputsToWait;
        private bool _started;

        /// <summary>Makes a resampler whose history starts full of the first sample.</summary>
        /// <param name="points">Base points, from 2 (linear) to 8.</param>
        /// <param name="inRate">The input's rate.</param>
        /// <param name="outRate">The output's rate.</param>
        /// <param name="scaling">The widths and a gain given as a number. These kernels pass DC, so the bias makes no difference.</param>
        /// <param name="delayNumerator">With <paramref name="delayDenominator"/>, the delay in inputs. Below zero it is an advance.</param>
        /// <param name="delayDenominator">A positive number.</param>
        /// <exception cref="RefusedException">One of them is out of range.</exception>
        public FarrowResampler(int points, int inRate, int outRate, Scaling scaling, long delayNumerator = 0, int delayDenominator = 1)
        {
            RefusedException.UnlessWithin("The number of base points", points, LagrangeKernel.FewestPoints, LagrangeKernel.MostPoints);
            RefusedException.UnlessWithin("The input rate", inRate, 1, MaxRate);
            RefusedException.UnlessWithin("The output rate", outRate, 1, MaxRate);
            RefusedException.UnlessWithin("The delay's denominator", delayDenominator, 1, int.MaxValue);
            RefusedException.UnlessWithin("The delay, in inputs,", delayNumerator / delayDenominator, -MaxDelayInputs, MaxDelayInputs);
            if (scaling.GainPpm == Scaling.FitGain)
            {
                throw new RefusedException(
                    "A gain that fits comes from a table, which a resampler at any ratio does not have. Give the gain as a number.");
            }

            _polynomial = new FarrowPolynomial(points);
            _olderPolynomial = new FarrowPolynomial(points);
            _scaler = new FinalScaler(scaling, scaling.GainPpm, 2 * FarrowPolynomial.Scale);
            _newestFirst = new int[points + 1];
            _inTop = scaling.InTop;
            _outRate = outRate;
            _centred = points % 2 == 1;
            Aliases = outRate < inRate;

            _ticksPerInput = (long)outRate << FixedPoint.Bits;
            _stepInputs = inRate / outRate;
            _stepTicks = (long)(inRate % outRate) << FixedPoint.Bits;

            // An odd window moves on half an input early. An even one moves on a tick late, so that an output
            // which falls on an input does not wait for a base point that has no weight.
            long delayTicks = FixedPoint.Ratio(delayNumerator % delayDenominator * outRate, delayDenominator);
            long ticks = (_centred ? _ticksPerInput / 2 : -1) - delayTicks;
            _firstTicks = (ticks + (2 * _ticksPerInput)) % _ticksPerInput;
            _firstWait = ((ticks - _firstTicks) / _ticksPerInput) - (delayNumerator / delayDenominator) + (points / 2) + 1;
            Reset();
        }

        /// <summary>Whether the ratio is below 1. Nothing filters the input, so what it holds above half the output rate aliases.</summary>
        public bool Aliases { get; }

        /// <summary>How many outputs have been saturated since the start or the last <see cref="Reset"/>.</summary>
        public long Clipped => _scaler.Clipped;

        /// <summary>Goes back to the start: no history, the first position, nothing clipped.</summary>
        public void Reset()
        {
            _started = false;
            _ticks = _firstTicks;
            _inputsToWait = _firstWait;
            _scaler.Clipped = 0;
        }

        /// <summary>Exactly how many outputs the next <paramref name="count"/> inputs will give.</summary>
        public long OutputsFor(int count)
        {
            // Whole positions are 2^30 ticks apart, so the bits below that cannot carry.
            long step = ((long)_stepInputs * _outRate) + (_stepTicks >> FixedPoint.Bits);
            long span = ((count - _inputsToWait + 1) * _outRate) - (_ticks >> FixedPoint.Bits);
            return count > 0 && span > 0 ? (span + step - 1) / step : 0;
        }

        /// <summary>
        /// Resamples the first <paramref name="count"/> codes of <paramref name="input"/> to the start of
        /// <paramref name="output"/>.
        /// </summary>
        /// <returns>The number of outputs.</returns>
        /// <exception cref="RefusedException">A code is too large or the output too short. The resampler is as it was.</exception>
        public int Process(ushort[] input, int count, ushort[] output)
        {
            Blocks.Check(input, count, output, OutputsFor(count));
            Blocks.CheckCodes(input, count, _inTop);
            int next = 0;
            for (int index = 0; index < count; index++)
            {
                Take(input[index]);
                while (_inputsToWait <= 0)
                {
                    output[next++] = Next();
                }
            }

            return next;
        }

        /// <summary>Moves on to an input whose code is in range.</summary>
        internal void Take(int code)
        {
            Remember(_scaler.ToSample(code));
            if (--_inputsToWait <= 0)
            {
                _polynomial.Fit(_newestFirst, 0);
            }
        }

        /// <summary>The next output, whose base points must have come.</summary>
        internal ushort Next()
        {
            ushort code = _scaler.ToCode(TwiceTheValue());
            Step();
            return code;
        }

        private void Remember(int sample)
        {
            int[] history = _newestFirst;
            if (!_started)
            {
                _started = true;
                for (int age = 0; age < history.Length; age++)
                {
                    history[age] = sample;
                }
            }

            Array.Copy(history, 0, history, 1, history.Length - 1);
            history[0] = sample;
        }

        private long TwiceTheValue()
        {
            if (!_centred)
            {
                return 2 * _polynomial.ValueAt((_ticks + 1) / _outRate);
            }

            long value = _polynomial.ValueAt((_ticks / _outRate) - Half);
            if (_ticks != 0)
            {
                return 2 * value;
            }

            // Exactly half way the output jumps: take the mean of both sides, as the tables do.
            _olderPolynomial.Fit(_newestFirst, 1);
            return value + _olderPolynomial.ValueAt(Half);
        }

        private void Step()
        {
            _inputsToWait += _stepInputs;
            _ticks += _stepTicks;
            if (_ticks >= _ticksPerInput)
            {
                _ticks -= _ticksPerInput;
                _inputsToWait++;
            }
        }
    }
}
