package dev.dusky.formula;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The right side of a formula on some rows.
 *
 * @param fixed X by column, after a constant if the family absorbs the intercept
 */
public record ModelColumns(List<double[]> fixed, double[] offset, List<RandomTerm> random) {
    public static ModelColumns of(Design design) {
        return of(design.model(), design.fixedColumns(), design.offset(), design.randomTerms());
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
