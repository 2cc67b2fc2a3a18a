package dev.dusky.numerics.effects;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.MethodNumber;
import dev.dusky.numerics.linear.Factorisation;
import dev.dusky.numerics.linear.IterativeSolver;
import dev.dusky.numerics.linear.SparseCholesky;
import dev.dusky.numerics.linear.WhitenedCholesky;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Factors and solves H = L'ML + Q, where M = Z'BZ. It holds the latest factorisation. */
public final class EffectsSystem {
    /** The relative error, squared, at which an iterative solve stops; Newton's method removes the rest. */
    private static final double ITERATIVE_TOLERANCE = 1e-8;

    private final RandomDesign random;
    private final BlockPattern pattern;
    private final Factorisation factorisation;
    private final double[] precision;
    private final int iterationBudget;
    private double @Nullable [] factoredMatrix;
    private TermMatrices factoredFactors = TermMatrices.of(List.of());
    private double kernelLogDeterminant;
    private double kernelRounding;
    private boolean isStiff;

    /**
     * What the inverse of H gives.
     *
     * @param covariance L inverse(H) L', the covariance of the effects given the data, on the block pattern
     * @param logDeterminantGradient the derivative of log det H less log det Q in each term's L and each kernel's
     * shape,
     *     with M held fixed
     */
    public record Inverse(double[] covariance, TermMatrices logDeterminantGradient) {}

    public EffectsSystem(RandomDesign random, BlockPattern pattern, Factorisation factorisation) {
        this.random = random;
        this.pattern = pattern;
        this.factorisation = factorisation;
        precision = pattern.precision();
        random.kernels.forEach(kernel -> kernel.locate(pattern.rows, pattern.columns));
        iterationBudget = factorisation instanceof WhitenedCholesky whitened
                ? (int) Math.min(40, whitened.factorCostInSolves() / 2)
                : factorisation
                        .cholesky()
                        .map(direct -> (int) Math.min(40, direct.factorCostInSolves() / 2))
                        .orElse(0);
    }
    /** Whether determinants and inverses are estimated from random probes. */
    public boolean isStochastic() {
        return factorisation instanceof IterativeSolver;
    }
    /** Whether H is a plain sparse matrix with a Cholesky factor, so that {@link #standardise} is half of a solve. */
    public boolean isPlain() {
        return factorisation instanceof SparseCholesky && random.kernels.isEmpty();
    }

    /** Whether a factorisation costs as much as many solves. */
    public boolean isDear() {
        return iterationBudget >= 4 || isStochastic();
    }
    /**
     * The multiply-adds that take as long as a factorisation, the inverse and a solve for each parameter. Sparse work
     * is slower for each than dense, and even the smallest model has its overheads.
     */
    public double work(int parameters) {
        if (factorisation instanceof WhitenedCholesky whitened) {
            return 1e5 + 3 * whitened.cost() + 30.0 * pattern.size() * (10 + parameters);
        }

        return factorisation
                .cholesky()
                .map(direct -> 1e5 + direct.cost() + 30.0 * pattern.size() * (10 + parameters))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** How far changes in a log-likelihood may differ from what its gradient implies. */
    public double noise() {
        return isStochastic() ? 1e-3 : kernelRounding;
    }
    /** Names a stochastic solver in a fit, with the Monte Carlo error at the latest factorisation. */
    public void report(FitBuilder fit) {
        if (factorisation instanceof IterativeSolver solver) {
            double error = solver.logDeterminantError() / 2;
            MethodNumber.LOG_LIKELIHOOD_ERROR
                    .set(fit, error)
                    .note(String.format(
                            Locale.ROOT,
                            "Solved by conjugate gradients with stochastic Lanczos quadrature, on %d "
                                    + "random probes. The log-likelihood has a Monte Carlo error of %.2g. The "
                                    + "estimates and the effects' conditional standard deviations also vary "
                                    + "slightly with the seed.",
                            solver.probeCount(),
                            error));
        }
    }

    /**
     * Factors H unless this very matrix was the last factored, with equal factors. False if H is not positive definite.
     */
    public boolean factor(double[] matrix, TermMatrices factors) {
        if (!random.moveTo(factors)) {
            return false;
        }
        if (matrix != factoredMatrix || !factors.hasSameEntries(factoredFactors)) {
            double[] entries = pattern.transform(matrix, factors);
            Vectors.add(entries, 1, precision);
            isStiff = random.kernels.stream().anyMatch(KernelLevels::isStiff);
            kernelLogDeterminant = 0;
            for (KernelLevels kernel : random.kernels) {
                kernelLogDeterminant += kernel.addPrecision(entries, factorisation);
            }
            factoredMatrix = factorisation.factor(entries) < 0 ? matrix : null;
            factoredFactors = factors;
        }
        return factoredMatrix != null;
    }

    /** H on the block pattern, and the log-determinant of Q. */
    public record Entries(double[] values, double precisionLogDeterminant) {}

    /** Without factoring it; null if a kernel has no correlation at its shape. No kernel may be a dense one. */
    public @Nullable Entries entries(double[] matrix, TermMatrices factors) {
        if (!random.moveTo(factors)) {
            return null;
        }
        double[] entries = pattern.transform(matrix, factors);
        Vectors.add(entries, 1, precision);
        double logDeterminant = random.precisionLogDeterminant();
        for (KernelLevels kernel : random.kernels) {
            logDeterminant += kernel.addPrecision(entries, factorisation);
        }
        return new Entries(entries, logDeterminant);
    }

    /** Solves with the latest factorisation. */
    public double[] solve(double[] side) {
        double[] solution = factorisation.solve(side);
        // A chain's product with Q goes by differences, and so keeps the digits that the entries of H lose.
        for (int round = 0; isStiff && factoredMatrix != null && round < 2; round++) {
            Vectors.add(
                    solution,
                    1,
                    factorisation.solve(Vectors.sum(side, -1, times(factoredMatrix, factoredFactors, solution))));
        }
        return solution;
    }

    /**
     * Solves to a few digits; null if H is not positive definite. Where factoring is dear, the latest factorisation
     * preconditions conjugate gradients instead.
     */
    public double @Nullable [] solveRoughly(double[] matrix, TermMatrices factors, double[] side) {
        // The precision of a kernel at another shape is no guide to this one.
        if (factoredMatrix != null && iterationBudget >= 4 && factors.hasSameShapes(factoredFactors)) {
            double[] solution = new double[side.length];
            double[] residual = side.clone();
            double[] direction = solve(residual);
            double error = Vectors.dot(residual, direction);
            double target = ITERATIVE_TOLERANCE * error;
            for (int iteration = 0; iteration < iterationBudget && error > target; iteration++) {
                double[] image = times(matrix, factors, direction);
                double curvature = Vectors.dot(direction, image);
                if (!(curvature > 0)) {
                    break;
                }
                Vectors.add(solution, error / curvature, direction);
                Vectors.add(residual, -error / curvature, image);
                double[] preconditioned = solve(residual);
                double next = Vectors.dot(residual, preconditioned);
                direction = Vectors.sum(preconditioned, next / error, direction);
                error = next;
            }
            if (error <= target) {
                return solution;
            }
        }
        return factor(matrix, factors) ? solve(side) : null;
    }

    /** H times a vector. */
    public double[] times(double[] matrix, TermMatrices factors, double[] vector) {
        random.moveTo(factors);
        double[] product =
                random.factorTransposeTimes(factors, pattern.times(matrix, random.factorTimes(factors, vector)));
        Vectors.add(product, 1, random.precisionTimes(vector));
        return product;
    }

    /** log det H less log det Q. */
    public double logDeterminant() {
        return factorisation.logDeterminant() - random.precisionLogDeterminant() - kernelLogDeterminant;
    }

    /** See {@link SparseCholesky#standardise}. */
    public double[] standardise(double[] side) {
        return factorisation instanceof WhitenedCholesky whitened
                ? whitened.standardise(side)
                : direct().standardise(side);
    }

    /** The same for many vectors; H must be {@linkplain #isPlain plain}. */
    public double[][] standardise(double[][] sides) {
        return direct().standardise(sides);
    }

    /** See {@link SparseCholesky#correlate}. */
    public double[] correlate(double[] standard) {
        return factorisation instanceof WhitenedCholesky whitened
                ? whitened.correlate(standard)
                : direct().correlate(standard);
    }

    /** The inverse of H on the block pattern. */
    public double[] sphericalInverse() {
        return factorisation.inverse();
    }

    /** L S L', for S on the block pattern. */
    public double[] toEffects(double[] spherical) {
        return pattern.transform(spherical, RandomDesign.transposed(factoredFactors));
    }

    public Inverse inverse() {
        return inverse(factorisation.inverse());
    }

    /** The same, with another matrix in the place of the inverse of H. */
    public Inverse inverse(double[] inverse) {
        TermMatrices gradients =
                pattern.traceGradient(Objects.requireNonNull(factoredMatrix), inverse, factoredFactors);
        random.moveTo(factoredFactors);
        kernelRounding = 0;
        for (int t = 0; t < gradients.termCount(); t++) {
            KernelLevels kernel = random.terms().get(t).kernel;
            if (kernel != null) {
                gradients.addShape(t, 1, kernel.logDeterminantGradient(inverse, factorisation));
                kernelRounding += kernel.rounding(inverse);
            }
        }
        return new Inverse(toEffects(inverse), gradients);
    }

    private SparseCholesky direct() {
        return factorisation
                .cholesky()
                .orElseThrow(() -> new InputException(
                        Code.NOT_APPLICABLE,
                        "This method must factor the effects' equations, so it cannot use the iterative solver, "
                                + "which effects as widely crossed as these need."));
    }
}
