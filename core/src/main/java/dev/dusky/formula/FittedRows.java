package dev.dusky.formula;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Recipe;
import dev.dusky.fit.Capability;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterKey;
import dev.dusky.internal.arrays.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What a prediction needs of the fitted rows when their residuals are correlated with a new row's. The arrays are not
 * copies.
 *
 * @param groups with the arms and places, as in {@link ResidualDesign}
 * @param multiples what a weight and a dispersion formula multiply each row's standard deviation by
 * @param responses less their offsets
 * @param fixed X, by column and then row
 * @param levels for each random term, each row's level
 * @param random and its columns
 */
public record FittedRows(
        List<String> groupNames,
        List<int[]> groups,
        int[] arms,
        double[][] places,
        double[] multiples,
        double[] responses,
        double[][] fixed,
        List<int[]> levels,
        List<double[][]> random)
        implements Capability {
    /** Empty unless the fit has a residual structure whose occasions a new row can name. */
    public static Optional<FittedRows> of(Fit fit) {
        return fit.design()
                .flatMap(design -> ResidualDesign.of(design)
                        .filter(residual -> residual.recipe().scale().kind() != OccasionScale.Kind.ROW_ORDER)
                        .map(residual -> of(fit, design, residual)))
                .or(() -> fit.capability(FittedRows.class));
    }

    private static FittedRows of(Fit fit, Design design, ResidualDesign residual) {
        double[] multiples = multiples(fit, design.data());
        double[] weights = design.response().weights();
        Arrays.setAll(multiples, row -> multiples[row] / Math.sqrt(weights[row]));
        return new FittedRows(
                residual.groupNames(),
                residual.groups(),
                residual.arms(),
                residual.places(),
                multiples,
                Vectors.sum(design.response().columns().get(0).numbers(), -1, design.offset()),
                design.fixedColumns(),
                design.randomTerms().stream().map(RandomTerm::levelOfRows).toList(),
                design.randomTerms().stream().map(RandomTerm::columns).toList());
    }

    /** What a fit's dispersion formula multiplies the standard deviations of some rows by; ones if it has none. */
    public static double[] multiples(Fit fit, Table rows) {
        Recipe formula = fit.recipe().predictors().get(Predictor.DISPERSION);
        Recipe.Rows encoded = formula == null ? null : formula.encode(rows);
        double[] logs = encoded == null ? new double[rows.rowCount()] : encoded.offset();
        double[][] columns = encoded == null ? new double[0][] : encoded.fixedColumns();
        for (int j = 0; j < columns.length; j++) {
            Vectors.add(
                    logs,
                    fit.estimate(ParameterKey.coefficient(Predictor.DISPERSION, j))
                            .orElseThrow()
                            .estimate(),
                    columns[j]);
        }
        return Arrays.stream(logs).map(log -> Math.exp(log / 2)).toArray();
    }
}
