package dev.dusky.numerics.results;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.Curvatures;
import dev.dusky.numerics.optimise.Differences;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The table of each reported number with its standard error and its Monte Carlo error. */
public final class MonteCarloErrors {
    /** Its name among a fit's tables. */
    public static final String NAME = "monte-carlo-errors";

    private MonteCarloErrors() {}

    /**
     * By the delta method.
     *
     * @param reported the numbers at any point
     * @param errors the covariance of the estimates' Monte Carlo errors
     */
    public static Table table(
            Design design,
            Function<double[], ParameterValues> reported,
            double[] estimates,
            Curvatures.@Nullable Covariance covariance,
            double[][] errors) {
        ParameterValues values = reported.apply(estimates);
        double[][] jacobian = Matrices.transpose(
                Differences.jacobian(point -> reported.apply(point).toArray(), estimates));
        TableBuilder table = new TableBuilder(List.of("quantity"), "estimate", "standardError", "monteCarloError");
        int row = 0;
        for (ParameterName name : ParameterName.of(design)) {
            double[] gradient = jacobian[row++];
            double variance =
                    covariance == null ? 0 : Vectors.dot(gradient, Matrices.multiply(covariance.matrix(), gradient));
            table.add(
                    List.of(name.name()),
                    values.get(name.key()),
                    variance > 0 ? Math.sqrt(variance) : Double.NaN,
                    variance > 0 ? Math.sqrt(Vectors.dot(gradient, Matrices.multiply(errors, gradient))) : Double.NaN);
        }
        return table.build();
    }
}
