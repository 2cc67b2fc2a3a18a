package dev.dusky.formula;

import dev.dusky.design.Design;
import dev.dusky.design.Predictor;
import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.predictors.PredictorColumns;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The right side of a formula on some rows.
 *
 * @param fixed X by column, after a constant if the family absorbs the intercept
 */
public record ModelColumns(List<double[]> fixed, double[] offset, List<RandomTerm> random) {
    public static ModelColumns of(Design design) {
        return of(design.model(), design.fixedColumns(), design.offset(), termsOf(design, Predictor.MEAN));
    }

    /** Those of a further predictor. A dispersion with no formula is a constant. */
    public static ModelColumns of(Design design, Predictor predictor) {
        return PredictorColumns.of(design.likelihood()).stream()
                .filter(part -> part.predictor() == predictor)
                .findFirst()
                .map(part -> new ModelColumns(
                        List.of(Vectors.copy(part.columns())), part.offset().clone(), termsOf(design, predictor)))
                .orElseGet(() -> new ModelColumns(
                        List.<double[]>of(DoubleStream.generate(() -> 1)
                                .limit(design.rowCount())
                                .toArray()),
                        new double[design.rowCount()],
                        List.of()));
    }

    private static List<RandomTerm> termsOf(Design design, Predictor predictor) {
        return design.randomTerms().stream()
                .filter(term -> term.predictor() == predictor)
                .toList();
    }

    static ModelColumns of(Model model, double[][] fixed, double[] offset, List<RandomTerm> random) {
        double[] constant = new double[offset.length];
        Arrays.fill(constant, 1);
        return new ModelColumns(
                Stream.concat(
                                Stream.<double[]>of(constant).filter(column -> model.absorbsIntercept()),
                                Arrays.stream(fixed))
                        .toList(),
                offset,
                random);
    }
}
