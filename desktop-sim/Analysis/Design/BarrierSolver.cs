namespace NanoUpsampler.Analysis;

/// <summary>
/// Minimises a positive convex function while others stay below 0, by the log-barrier method (Boyd and Vandenberghe, Convex
/// Optimization).
/// </summary>
internal sealed class BarrierSolver(Quadratic objective, IReadOnlyList<Quadratic> constraints, CancellationToken cancellation)
{
    // Of a power, so about 0.01 dB.
    private const double RelativeGap = 2e-3;
    private const double Growth = 6;
    private const int MaxRounds = 24;
    private const int MaxStepsInRound = 25;
    private const double Settled = 0.05;
    private const double ShortestStep = 1e-6;

    /// <param name="point">A start at which every constraint is below 0.</param>
    public double[] Minimise(double[] point)
    {
        // Where the objective is weighted against the barriers, the optimum is no more than count / weight below it.
        double weight = constraints.Count / objective.At(point);
        for (int round = 0; round < MaxRounds; round++, weight *= Growth)
        {
            for (int step = 0; step < MaxStepsInRound && Improve(point, weight) is double[] better; step++)
            {
                point = better;
            }

            if (constraints.Count / weight < RelativeGap * objective.At(point))
            {
                break;
            }
        }

        return point;
    }

    private double[]? Improve(double[] point, double weight)
    {
        cancellation.ThrowIfCancellationRequested();
        var newton = new NewtonStep(point);
        newton.Add(objective, weight);
        foreach (Quadratic constraint in constraints)
        {
            newton.AddBarrier(constraint);
        }

        var (step, slope) = newton.Solve();
        double cost = Cost(point, weight);
        for (double part = 1; slope > Settled && part > ShortestStep; part /= 2)
        {
            double[] trial = [.. point];
            Vectors.AddScaled(trial, part, step);

            // Outside a constraint the cost is NaN, which fails this test too.
            if (Cost(trial, weight) < cost - (part * slope / 4))
            {
                return trial;
            }
        }

        return null;
    }

    private double Cost(double[] point, double weight) =>
        (weight * objective.At(point)) - constraints.Sum(constraint => Math.Log(-constraint.At(point)));
}
