package dev.dusky.numerics.mode;

import dev.dusky.internal.survival.Baseline;
import dev.dusky.numerics.effects.BlockPattern;
import dev.dusky.numerics.effects.Border;
import dev.dusky.numerics.effects.RandomDesign;
import dev.dusky.spi.JointLikelihood;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The surface of a likelihood that couples its rows. */
final class JointSurface implements Surface {
    private final JointLikelihood likelihood;
    private final RandomDesign random;
    private final BlockPattern pattern;
    private JointLikelihood.@Nullable Expansion expansion;

    JointSurface(JointLikelihood likelihood, RandomDesign random, BlockPattern pattern) {
        this.likelihood = likelihood;
        this.random = random;
        this.pattern = pattern;
    }

    @Override
    public double expand(double[] predictor, double[] parameters) {
        expansion = likelihood.expand(predictor);
        return expansion.logLikelihood();
    }

    @Override
    public double[] score() {
        return latest().score();
    }

    @Override
    public void curvatureTimes(double[] vector, double[] product) {
        System.arraycopy(latest().curvatureTimes(vector), 0, product, 0, product.length);
    }

    @Override
    public double[] projectCurvature() {
        Optional<Border> border = pattern.border();
        if (border.isPresent()) {
            Baseline.Parts parts = border.get().baseline.parts(latest());
            double[] bordered = pattern.crossProducts(parts.expected());
            border.get().add(parts, bordered);
            return bordered;
        }
        double[][] dense = latest().projectCurvature(random);
        double[] matrix = new double[pattern.rows.length];
        Arrays.setAll(matrix, entry -> dense[pattern.rows[entry]][pattern.columns[entry]]);
        return matrix;
    }

    @Override
    public void makeConcave() {
        // Nothing is known of B's form, so it is left as it is.
    }

    @Override
    public void traceGradient(double[] covariance, double[] result) {
        Optional<Border> border = pattern.border();
        if (border.isPresent()) {
            Baseline baseline = border.get().baseline;
            double[] leverages = new double[result.length];
            pattern.quadraticForms(covariance, leverages);
            Baseline.Parts slopes = border.get().slopes(baseline.parts(latest()), covariance, leverages);
            System.arraycopy(baseline.gradient(latest(), slopes), 0, result, 0, result.length);
            return;
        }
        double[][] dense = new double[random.columnCount()][random.columnCount()];
        for (int entry = 0; entry < covariance.length; entry++) {
            dense[pattern.rows[entry]][pattern.columns[entry]] = covariance[entry];
            dense[pattern.columns[entry]][pattern.rows[entry]] = covariance[entry];
        }
        System.arraycopy(latest().traceGradient(random, dense), 0, result, 0, result.length);
    }

    @Override
    public Optional<RowSurface> rows() {
        return Optional.empty();
    }

    @Override
    public double[] curvatureTimes(double[] vector, double[] product, BiFunction<Integer, Integer, double[]> sums) {
        curvatureTimes(vector, product);
        return sums.apply(0, product.length);
    }

    @Override
    public void useExpectedCurvature() {
        // A joint likelihood gives only the observed one.
    }

    @Override
    public double pearson() {
        return 0;
    }

    /** A joint likelihood has no parameters of its own. */
    @Override
    public Locations locations(int[] indices) {
        return new Locations(new double[0], new double[0][], new double[0][]);
    }

    @Override
    public ParameterScore parameterScore(double[] shifts, double share) {
        return new ParameterScore(new double[0], new double[0][]);
    }

    private JointLikelihood.Expansion latest() {
        return Objects.requireNonNull(expansion);
    }
}
