package dev.dusky.laplace;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.laplace.LaplaceLikelihood;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.RowSurface;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.quadrature.Rule;
import dev.dusky.spi.Derivatives;
import dev.dusky.spi.MeanVarianceDensity;
import dev.dusky.spi.ParameterDerivatives;
import java.util.Arrays;
import java.util.Objects;

/**
 * The gradient of what Laplace's approximation leaves out, with each effect integrated by quadrature and the others at
 * their modes. An effect with loadings a and precision P = 1 + sum(w a^2) adds C = log E exp(R), over the steps d = a z
 * / sqrt(P) for a standard normal z, where R = sum(l(eta + d) - l(eta) - s d + w d^2 / 2) and s and w are a row's score
 * and curvature.
 */
final class LaplaceCorrection implements ParameterDerivatives {
    /** A larger model is judged from a sample of its levels with about this many rows. */
    private static final int SAMPLE = 10_000;

    /** With this much information an effect on a mean is as good as normal. */
    private static final double NORMAL_PRECISION = 200;

    private static final Rule RULE = Rule.gaussHermite(6);

    private final Workspace workspace;
    private final RowSurface surface;
    private final TermMatrices factors;
    private final Derivatives derivatives = new Derivatives();

    /** The derivatives of C in each row's predictor, in the factors and in the family's parameters. */
    private final double[] inPredictor;

    private final TermMatrices inFactors;
    private final double[] inOwn;

    /** Minus twice the derivative of C in each row's w, and its derivative in each row's s. */
    private final double[] inCurvature;

    private final double[] inScore;
    private double nodeWeight;

    private LaplaceCorrection(Workspace workspace, RowSurface surface, TermMatrices factors, int ownCount) {
        this.workspace = workspace;
        this.surface = surface;
        this.factors = factors;
        inPredictor = new double[workspace.design.rowCount()];
        inCurvature = new double[inPredictor.length];
        inScore = new double[inPredictor.length];
        inFactors = workspace.random.zeros();
        inOwn = new double[ownCount];
    }

    /** In the parameters of the layout, allowing for how the modes move with them. */
    static double[] gradient(
            Workspace workspace, RowSurface surface, ParameterLayout layout, LaplaceLikelihood.State at) {
        double[] theta = layout.theta(at.point());
        TermMatrices factors = layout.covariances.factors(theta);
        workspace.expand(at.effects(), factors);
        Objects.requireNonNull(at.expansion()).model().factor(factors);
        LaplaceCorrection sums = new LaplaceCorrection(workspace, surface, factors, layout.ownIndices.length);
        for (int t = 0; t < factors.termCount(); t++) {
            sums.addTerm(t, at.covariance());
        }
        sums.followModes(at.effects().spherical());
        return layout.packGradient(
                workspace.fixedProducts(sums.inPredictor),
                Vectors.sum(
                        sums.inOwn,
                        1,
                        surface.parameterScore(sums.inCurvature, sums.inScore, 0)
                                .gradient()),
                layout.covariances.chain(theta, sums.inFactors));
    }

    @Override
    public void first(int parameter, double ofLogDensity, double ofScore, double ofCurvature) {
        inOwn[parameter] += nodeWeight * ofLogDensity;
    }

    @Override
    public void second(int parameter, int other, double ofLogDensity) {}

    /** One adjoint solve, as in the gradient of the approximation itself. */
    private void followModes(double[] spherical) {
        RandomDesign random = workspace.random;
        double[] adjoint =
                workspace.system.solve(random.factorTransposeTimes(factors, random.transposeTimes(inPredictor)));
        double[] shifts = new double[inPredictor.length];
        random.addTimes(random.factorTimes(factors, adjoint), shifts);
        Vectors.add(inScore, 1, shifts);
        surface.curvatureTimes(shifts, shifts);
        Vectors.add(inPredictor, -1, shifts);
        random.addOuter(inFactors, 1, random.transposeTimes(inPredictor), spherical);
        random.addOuter(inFactors, 1, random.transposeTimes(surface.score()), adjoint);
    }

    private void addTerm(int t, double[] covariance) {
        TermBlock term = workspace.random.terms().get(t);
        int stride = Math.max(1, Math.min(term.levelCount / 30, workspace.design.rowCount() / SAMPLE));
        Buckets levels = Buckets.of(
                Arrays.stream(term.levelOfRows)
                        .map(level -> level % stride == 0 ? level / stride : -1)
                        .toArray(),
                (term.levelCount + stride - 1) / stride);
        for (int level = 0; level < levels.count(); level++) {
            int[] rows = levels.bucket(level);
            // Under a kernel an effect's neighbours tell of it too, so its own rows understate its precision.
            double least = term.kernel == null
                    ? 1
                    : Math.pow(factors.get(t)[0][0], 2)
                            / (workspace.pattern.diagonalBlock(covariance, t, level * stride)[0][0]
                                    + Double.MIN_NORMAL);
            for (int c = 0; c < term.width; c++) {
                addEffect(t, c, rows, least, (double) term.levelCount / levels.count());
            }
        }
    }

    private void addEffect(int t, int c, int[] rows, double leastPrecision, double multiple) {
        TermBlock term = workspace.random.terms().get(t);
        double precision = 1;
        double[] loadings = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            loadings[i] = term.loading(rows[i], factors.get(t), c);
            precision += Math.max(0, surface.weights()[rows[i]]) * loadings[i] * loadings[i];
        }
        precision = Math.max(precision, leastPrecision);
        if (precision == 1 || (precision > NORMAL_PRECISION && surface.density() instanceof MeanVarianceDensity)) {
            return;
        }
        double[] steps = RULE.nodes().clone();
        Vectors.scale(steps, 1 / Math.sqrt(precision));
        double[] twists = new double[rows.length];
        double[][] misses = new double[rows.length][steps.length];
        double[] shares = shares(rows, loadings, steps, twists, misses);
        double[] moments = new double[steps.length];
        Arrays.setAll(moments, node -> shares[node] * steps[node]);
        double meanStep = Vectors.dot(shares, steps);
        double inPrecision = 0;
        for (int i = 0; i < rows.length; i++) {
            inPrecision -= loadings[i] * Vectors.dot(misses[i], moments) / (2 * precision);
        }
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            double viaPrecision = surface.weights()[row] > 0 ? 2 * inPrecision : 0;
            double spread = multiple * loadings[i] * loadings[i] * (Vectors.dot(moments, steps) + viaPrecision);
            inPredictor[row] += multiple * Vectors.dot(misses[i], shares) + twists[i] * spread / 2;
            inCurvature[row] -= spread;
            inScore[row] -= multiple * loadings[i] * meanStep;
            double inLoading = Vectors.dot(misses[i], moments) + viaPrecision * surface.weights()[row] * loadings[i];
            for (int r = 0; r < term.width; r++) {
                inFactors.get(t)[r][c] += multiple * inLoading * term.columns[r][row];
            }
            for (int node = -1; inOwn.length > 0 && node < steps.length; node++) {
                nodeWeight = multiple * (node < 0 ? -1 : shares[node]);
                if (nodeWeight != 0) {
                    double step = node < 0 ? 0 : loadings[i] * steps[node];
                    surface.density().differentiate(row, workspace.predictor(row) + step, this);
                }
            }
        }
    }

    /** Each node's share of the integral. Sets each row's slope of w, and at each node its derivative of R in d. */
    private double[] shares(int[] rows, double[] loadings, double[] steps, double[] twists, double[][] misses) {
        double[] shares = new double[steps.length];
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            double base = loadings[i] == 0 ? 0 : surface.density().evaluate(row, workspace.predictor(row), derivatives);
            twists[i] = derivatives.curvatureSlope();
            double score = surface.score()[row];
            double weight = surface.weights()[row];
            for (int node = 0; loadings[i] != 0 && node < steps.length; node++) {
                double step = loadings[i] * steps[node];
                double value = surface.density().evaluate(row, workspace.predictor(row) + step, derivatives);
                boolean defined = Double.isFinite(value + derivatives.score());
                shares[node] += defined ? value - base - step * (score - step * weight / 2) : Double.NEGATIVE_INFINITY;
                misses[i][node] = defined ? derivatives.score() - score + weight * step : 0;
            }
        }
        double largest = Double.NEGATIVE_INFINITY;
        for (double remainder : shares) {
            largest = Math.max(largest, remainder);
        }
        double total = 0;
        for (int node = 0; node < shares.length; node++) {
            shares[node] =
                    largest == Double.NEGATIVE_INFINITY ? 0 : RULE.weights()[node] * Math.exp(shares[node] - largest);
            total += shares[node];
        }
        Vectors.scale(shares, total > 0 ? 1 / total : 0);
        return shares;
    }
}
