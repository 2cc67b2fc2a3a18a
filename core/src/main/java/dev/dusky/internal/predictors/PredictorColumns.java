package dev.dusky.internal.predictors;

import dev.dusky.design.Predictor;
import dev.dusky.spi.Likelihood;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The fixed part of a predictor beside the mean's.
 *
 * @param columns by column and then row, of full rank; never changed
 */
public record PredictorColumns(Predictor predictor, List<String> names, double[][] columns, double[] offset) {
    /** Those of a likelihood; none unless it has several predictors. */
    public static List<PredictorColumns> of(Likelihood likelihood) {
        return likelihood instanceof PredictorsLikelihood several
                ? several.parts.stream().map(PredictorBasis::given).toList()
                : List.of();
    }

    public PredictorColumns select(int[] rows) {
        UnaryOperator<double[]> selected =
                values -> Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
        return new PredictorColumns(
                predictor,
                names,
                Arrays.stream(columns).map(selected).toArray(double[][]::new),
                selected.apply(offset));
    }
}
