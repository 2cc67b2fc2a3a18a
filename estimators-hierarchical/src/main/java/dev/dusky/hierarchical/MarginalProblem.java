package dev.dusky.hierarchical;

import dev.dusky.design.Design;
import dev.dusky.internal.arrays.Orthogonalisation;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.marginal.MarginalDesigns;
import dev.dusky.spi.MeanVarianceDensity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A design as the marginal models see it: responses, their variance function, and X in an orthogonal basis. */
final class MarginalProblem {
    final Design design;
    final Orthogonalisation basis;
    /** Whether responses are proportions, whose total variance the mean fixes; a count's effects add to it. */
    final boolean bounded;

    final double[] responses;
    final double[] trials;
    private final MeanVarianceDensity moments;
    private final double[][] rows;
    private final double[] offset;

    /**
     * The first two moments of some rows.
     *
     * @param loadings by row and then component
     * @param errors the diagonal of D
     */
    record Moments(double[] means, double[][] loadings, double[] errors) {
        boolean isValid() {
            return Arrays.stream(errors).allMatch(error -> error > 0 && error < Double.POSITIVE_INFINITY);
        }
    }

    MarginalProblem(Design design) {
        this.design = design;
        basis = Orthogonalisation.of(design.fixedColumns());
        bounded = MarginalDesigns.isBinomial(design);
        moments = MarginalDesigns.moments(design);
        responses = IntStream.range(0, design.rowCount())
                .mapToDouble(moments::response)
                .toArray();
        trials = MarginalDesigns.trials(design);
        rows = Matrices.transpose(basis.columns());
        offset = design.offset();
    }

    /** The fitted rows at some coefficients of the basis, with a constant added to their predictors. */
    List<Unit> units(double[] coefficients, double shift) {
        return units(rows, offset, coefficients, shift);
    }

    List<Unit> units(double[][] basisRows, double[] offsets, double[] coefficients, double shift) {
        return IntStream.range(0, offsets.length)
                .mapToObj(row -> {
                    double predictor = offsets[row] + Vectors.dot(basisRows[row], coefficients) + shift;
                    double mean = moments.mean(predictor);
                    return new Unit(
                            mean,
                            moments.meanSlope(predictor),
                            moments.meanCurvature(predictor),
                            variance(mean),
                            basisRows[row]);
                })
                .toList();
    }

    /** The moments of the fitted rows. */
    Moments moments(LoadingModel model, List<Unit> units, double[] parameters) {
        Moments result = new Moments(
                new double[units.size()],
                new double[units.size()][model.components().size()],
                new double[units.size()]);
        for (int row = 0; row < units.size(); row++) {
            double[] loadings = result.loadings[row];
            result.means[row] = model.load(units.get(row), parameters, loadings);
            result.errors[row] =
                    (variance(result.means[row]) - (bounded ? Vectors.dot(loadings, loadings) : 0)) / trials[row];
        }
        return result;
    }

    /** G, the derivatives of the marginal means in the coefficients, by column and then row. */
    double[][] meanDerivatives(
            LoadingModel model, double[][] basisRows, double[] offsets, double[] coefficients, double[] parameters) {
        double shift = 1e-5 * design.likelihood().predictorScale();
        List<Unit> below = units(basisRows, offsets, coefficients, -shift);
        List<Unit> above = units(basisRows, offsets, coefficients, shift);
        double[] ignored = new double[model.components().size()];
        double[][] derivatives = new double[coefficients.length][offsets.length];
        for (int row = 0; row < offsets.length; row++) {
            double slope =
                    (model.load(above.get(row), parameters, ignored) - model.load(below.get(row), parameters, ignored))
                            / (2 * shift);
            for (int j = 0; j < coefficients.length; j++) {
                derivatives[j][row] = slope * basisRows[row][j];
            }
        }
        return derivatives;
    }

    double[][] meanDerivatives(LoadingModel model, double[] coefficients, double[] parameters) {
        return meanDerivatives(model, rows, offset, coefficients, parameters);
    }

    boolean isInRange(double mean) {
        return mean >= 0 && (!bounded || mean <= 1);
    }

    double variance(double mean) {
        return bounded ? mean * (1 - mean) : mean;
    }
}
