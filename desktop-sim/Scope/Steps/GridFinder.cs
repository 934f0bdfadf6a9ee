using NanoUpsampler.Analysis;
using static NanoUpsampler.Scope.SignalMath;

namespace NanoUpsampler.Scope;

/// <summary>Finds when the DAC steps, from its pin alone.</summary>
internal static class GridFinder
{
    /// <summary>A grid is good for at least this many steps.</summary>
    public const int MostSteps = 8192;

    private const int SearchedPoints = 1 << 15;
    private const int Zoom = 8;
    private static readonly int[] TrendReaches = [1, 4, 16, 64];

    /// <summary>The likeliest grid first. Empty if the pin shows no regular steps.</summary>
    public static StepGrid[] Find(Pin pin, Stretch within)
    {
        // A long capture may hold many steps or a few long ones, so look closely first and then stand back.
        for (int run = 1; ; run = Math.Min(run * Zoom, (within.Length / SearchedPoints) + 1))
        {
            Stretch stretch = pin.Busiest(within, (double)run * SearchedPoints);
            double[] values = pin.Average(stretch, run);
            StepGrid[] grids = Proposals(values)
                .Where(proposal => stretch == within || SizeableSteps(values, proposal[0]) >= 50)
                .Select(proposal => proposal.Select(grid => Flatness.Confirm(pin, grid.Restored(run, stretch.Start), stretch)))
                .Select(confirmed => confirmed.OfType<StepGrid>().ToArray())
                .FirstOrDefault(confirmed => confirmed.Length > 0, []);
            if (stretch == within || grids.Length > 0)
            {
                return [.. grids.Select(grid => Widen(pin, grid, stretch, within))];
            }
        }
    }

    /// <summary>How many points later than the grid's the steps in a stretch come; 0 if it has too few to tell.</summary>
    public static double Lateness(Pin pin, Stretch stretch, StepGrid grid)
    {
        var edges = EdgeSignal.Of(pin[stretch], (int)Math.Ceiling(grid.Period / 2));
        return edges.Coherence(1 / grid.Period) is > EdgeSpectrum.LeastCoherence and < EdgeSpectrum.MostCoherence
            ? Math.IEEERemainder(stretch.Start + edges.Grid(1 / grid.Period).Origin - grid.Origin, grid.Period)
            : 0;
    }

    // What each way of looking at the edges finds, the clearest first.
    private static IEnumerable<StepGrid[]> Proposals(double[] values) => TrendReaches
        .Where(reach => reach * 16 < values.Length)
        .Select(reach => EdgeSignal.Of(values, reach))
        .SelectMany(edges => new[] { edges, edges.Limited() })
        .Select(edges => new EdgeSpectrum(edges).FindGrids())
        .Where(found => found.Grids.Length > 0)
        .OrderByDescending(found => found.Prominence)
        .Select(found => found.Grids);

    // A period from a short stretch drifts over a long one.
    private static StepGrid Widen(Pin pin, StepGrid grid, Stretch known, Stretch within)
    {
        while (known != within && known.Length < MostSteps * grid.Period)
        {
            known = within.Between(known.Start - known.Length, known.End + known.Length);
            var edges = EdgeSignal.Of(pin[known], (int)Math.Ceiling(grid.Period / 2));
            grid = edges.Total > 0 ? edges.Grid(edges.Refine(1 / grid.Period)).Restored(1, known.Start) : grid;
        }

        return grid;
    }

    // How many steps share the movement: all of them if they are of one size.
    private static double SizeableSteps(double[] values, StepGrid grid)
    {
        double[] squares = [.. Enumerable.Range(1, (int)(values.Length / grid.Period))
            .Select(step => Square(Interpolate(values, grid.Middle(step)) - Interpolate(values, grid.Middle(step - 1))))];
        return Square(squares.Sum()) / Vectors.Dot(squares, squares);
    }
}
