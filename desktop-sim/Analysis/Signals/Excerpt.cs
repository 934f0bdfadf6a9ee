namespace NanoUpsampler.Analysis;

/// <summary>What a plot needs of a stream of any length, in bounded memory: its outline, and its liveliest stretch in full.</summary>
internal sealed class Excerpt
{
    private const int OutlineColumns = 900;
    private const int StretchOutputs = 1 << 15;

    private readonly int _stretchInputs;
    private readonly long _inputsPerColumn;
    private readonly List<(long Input, int Code)> _outline = [];
    private (long Input, int Code) _lowest;
    private (long Input, int Code) _highest;
    private Stretch _filling = new();
    private Stretch? _liveliest;

    public Excerpt(long inputs, int factor)
    {
        _stretchInputs = (int)Math.Min(inputs, StretchOutputs / factor);
        _inputsPerColumn = Math.Max(inputs / OutlineColumns, 1);
    }

    public long InputCount { get; private set; }

    /// <summary>The lowest and the highest input of each column, in time order.</summary>
    public IReadOnlyList<(long Input, int Code)> Outline => _outline;

    public Stretch Liveliest => _liveliest ?? _filling;

    /// <summary>Adds an input with the outputs that line up with it, as they came and as the formula has them.</summary>
    public void Add(int inputCode, ReadOnlySpan<double> outputCodes, ReadOnlySpan<double> exact)
    {
        AddToOutline((InputCount++, inputCode));
        _filling.Inputs.Add(inputCode);
        _filling.Outputs.AddRange(outputCodes);
        _filling.Exact.AddRange(exact);
        if (_filling.Inputs.Count == _stretchInputs)
        {
            _filling.Variance = MathNet.Numerics.Statistics.Statistics.PopulationVariance(_filling.Inputs);
            if (_liveliest is null || _filling.Variance > _liveliest.Variance)
            {
                (_liveliest, _filling) = (_filling, _liveliest ?? new Stretch());
            }

            _filling.StartAt(InputCount);
        }
    }

    private void AddToOutline((long Input, int Code) point)
    {
        bool opensColumn = point.Input % _inputsPerColumn == 0;
        _lowest = opensColumn || point.Code < _lowest.Code ? point : _lowest;
        _highest = opensColumn || point.Code > _highest.Code ? point : _highest;
        if (InputCount % _inputsPerColumn == 0)
        {
            _outline.AddRange(new[] { _lowest, _highest }.Distinct().Order());
        }
    }

    /// <summary>Inputs from <see cref="FirstInput"/> on, with their outputs.</summary>
    internal sealed class Stretch
    {
        public long FirstInput { get; private set; }

        public List<double> Inputs { get; } = [];

        public List<double> Outputs { get; } = [];

        public List<double> Exact { get; } = [];

        public double Variance { get; set; }

        /// <summary>Keeps its memory: a long file has thousands of stretches.</summary>
        public void StartAt(long firstInput)
        {
            FirstInput = firstInput;
            Inputs.Clear();
            Outputs.Clear();
            Exact.Clear();
        }
    }
}
