package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedPlaces;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.EffectsUncertainty;
import dev.dusky.numerics.effects.KernelLevels;
import dev.dusky.numerics.effects.LevelCorrelation;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.linear.WhitenedCholesky;
import dev.dusky.numerics.linear.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/** The errors of a fit with a kernel, whose H is put together again from its saved entries and its places. */
final class KrigingErrors implements RowErrors {
    private final EffectsUncertainty uncertainty;
    private final List<PredictorRows> predictors;
    private final int[] starts;
    private final WhitenedCholesky factorisation;

    /** Those of the uncertainty, in the factorisation's basis. */
    private final double[][] slopes;

    /** Limits ask about one row several times. */
    private int latestRow = -1;

    private List<Part> parts = List.of();
    private double[][] covariances = {};

    /** What one block of spherical effects adds to a predictor. */
    private record Part(int owner, int first, double[] loadings) {}

    KrigingErrors(EffectsUncertainty uncertainty, Fit whole, List<PredictorRows> predictors, int rowCount) {
        this.uncertainty = uncertainty;
        this.predictors = predictors;
        starts = RowErrors.starts(whole);
        List<LearnedPlaces> learned = LearnedPlaces.all(whole.recipe());
        List<KernelLevels> kernels = IntStream.range(0, learned.size())
                .filter(t -> learned.get(t).hasKernel())
                .mapToObj(t -> Kriging.fitted(whole, t))
                .toList();
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        Arrays.stream(uncertainty.rows()).forEach(rows);
        Arrays.stream(uncertainty.columns()).forEach(columns);
        for (int row = 0; row < rowCount; row++) {
            List<Part> own = parts(row, false);
            for (Part part : own) {
                own.stream().filter(other -> other.first < part.first).forEach(other -> {
                    rows.add(part.first);
                    columns.add(other.first);
                });
            }
        }
        int[] allRows = rows.build().toArray();
        int[] allColumns = columns.build().toArray();
        factorisation = KernelLevels.whitened(kernels, allRows, allColumns, starts[starts.length - 1], Workers.SERIAL);
        double[] entries = Arrays.copyOf(uncertainty.values(), allRows.length);
        slopes = Vectors.copy(uncertainty.slopes());
        for (KernelLevels kernel : kernels) {
            kernel.locate(allRows, allColumns);
            kernel.addPrecision(entries, factorisation);
            for (double[] slope : slopes) {
                double[] own = kernel.correlation().toBasis(kernel.part(slope));
                System.arraycopy(own, 0, slope, kernel.offset, own.length);
            }
        }
        if (factorisation.factor(entries) >= 0) {
            throw new InputException(Code.FILE, "The fit's record of its random effects is damaged.");
        }
        factorisation.invertWhitened();
    }

    @Override
    public double variance(int row, double[] weights) {
        moveTo(row);
        double[] own = parts.stream().mapToDouble(part -> weights[part.owner]).toArray();
        return Vectors.dot(own, Matrices.multiply(covariances, own));
    }

    @Override
    public double[] slopes(int row, double[] weights) {
        moveTo(row);
        return Arrays.stream(slopes)
                .mapToDouble(slope -> parts.stream()
                        .mapToDouble(part -> weights[part.owner]
                                * Vectors.dot(
                                        part.loadings,
                                        Arrays.copyOfRange(slope, part.first, part.first + part.loadings.length)))
                        .sum())
                .toArray();
    }

    private void moveTo(int row) {
        if (row != latestRow) {
            latestRow = row;
            parts = parts(row, true);
            covariances = parts.stream()
                    .map(part -> parts.stream()
                            .mapToDouble(other -> factorisation.whitenedCovariance(
                                    part.first, part.loadings, other.first, other.loadings))
                            .toArray())
                    .toArray(double[][]::new);
        }
    }

    /** The loadings of a dense kernel are dear, and are left out unless they are wanted. */
    private List<Part> parts(int row, boolean withLoadings) {
        List<Part> found = new ArrayList<>();
        for (int k = 0; k < predictors.size(); k++) {
            for (PredictorRows.Term term : predictors.get(k).terms) {
                if (term.isKnown(row)) {
                    add(found, k, term, row, withLoadings);
                }
            }
        }
        return found;
    }

    private void add(List<Part> found, int owner, PredictorRows.Term term, int row, boolean withLoadings) {
        double[][] factor = uncertainty.factors().get(term.index());
        int first = starts[term.index()];
        double[] loadings = {};
        Kriging kriging = term.kriging().orElse(null);
        boolean isBlock = kriging != null && !kriging.levels.covariance.isChain();
        if (kriging == null) {
            first += term.levels()[row] * factor.length;
            loadings = Matrices.multiply(Matrices.transpose(factor), term.values()[row]);
        } else if (isBlock && !withLoadings) {
            first += kriging.groupStart(row);
        } else {
            LevelCorrelation.Regression regression = kriging.regression(row);
            first += regression.first();
            loadings = MathArrays.scale(factor[0][0], regression.weights());
        }
        for (int j = 0; j < (isBlock ? 1 : loadings.length); j++) {
            found.add(new Part(owner, first + j, isBlock ? loadings : new double[] {loadings[j]}));
        }
    }
}
