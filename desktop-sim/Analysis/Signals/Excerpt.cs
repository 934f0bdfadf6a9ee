namespace NanoUpsampler.Analysis;

/// <summary>What a plot needs of a stream of any length, in bounded memory: its outline, and its loudest block in full.</summary>
internal sealed class Excerpt
{
    private const int OutlineColumns = 900;
    private const int BlockOutputs = 1 << 15;

    private readonly int _blockInputs;
    private readonly long _inputsPerColumn;
    private readonly List<(long Input, int Code)> _outline = [];
    private (long Input, int Code) _lowest;
    private (long Input, int Code) _highest;
    private Block _filling = new();
    private Block? _loudest;

    public Excerpt(long inputs, int factor)
    {
        _blockInputs = (int)Math.Min(inputs, BlockOutputs / factor);
        _inputsPerColumn = Math.Max(inputs / OutlineColumns, 1);
    }

    public long InputCount { get; private set; }

    /// <summary>The lowest and the highest input of each column, in time order.</summary>
    public IReadOnlyList<(long Input, int Code)> Outline => _outline;

    public Block Loudest => _loudest ?? _filling;

    /// <summary>Adds an input with the outputs that line up with it, as they came and as the formula has them.</summary>
    public void Add(int inputCode, ReadOnlySpan<double> outputCodes, ReadOnlySpan<double> exact)
    {
        AddToOutline((InputCount++, inputCode));
        _filling.Inputs.Add(inputCode);
        _filling.Outputs.AddRange(outputCodes);
        _filling.Exact.AddRange(exact);
        if (_filling.Inputs.Count == _blockInputs)
        {
            _filling.Variance = MathNet.Numerics.Statistics.Statistics.PopulationVariance(_filling.Inputs);
            if (_loudest is null || _filling.Variance > _loudest.Variance)
            {
                (_loudest, _filling) = (_filling, _loudest ?? new Block());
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
    internal sealed class Block
    {
        public long FirstInput { get; private set; }

        public List<double> Inputs { get; } = [];

        public List<double> Outputs { get; } = [];

        public List<double> Exact { get; } = [];

        public double Variance { get; set; }

        /// <summary>Keeps its memory: a long file has thousands of blocks.</summary>
        public void StartAt(long firstInput)
        {
            FirstInput = firstInput;
            Inputs.Clear();
            Outputs.Clear();
            Exact.Clear();
        }
    }
}
