package dev.dusky.numerics.mixed;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.Vectors;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The numbers that are reported of a point in the parameters, by name: the fixed effects, each term's covariance
 * entries and own numbers, and the model's. The sampling methods summarise these.
 */
public final class Summaries {
    private Summaries() {}

    /** The fixed effects first, then the lower triangle of each covariance, as a fit's joint covariance has them. */
    public static Map<String, Double> at(
            Workspace workspace, CovarianceParameters covariances, Effects effects, double[] theta) {
        Map<String, Double> values = new LinkedHashMap<>();
        BiConsumer<String, Double> add = (name, value) -> {
            String unique = name;
            while (values.putIfAbsent(unique, value) != null) {
                unique += "'";
            }
        };
        double[] fixed = Matrices.multiply(workspace.fixed.toUser(), effects.fixed(workspace.fixed));
        IntStream.range(0, fixed.length)
                .forEach(j -> add.accept(workspace.fixed.names().get(j), fixed[j]));
        List<RandomTerm> terms = workspace.design.randomTerms();
        for (int t = 0; t < terms.size(); t++) {
            double[][] factor = covariances.userFactor(theta, t);
            List<String> names = terms.get(t).columnNames();
            for (int i = 0; i < factor.length; i++) {
                for (int j = 0; j <= i; j++) {
                    add.accept(entryName(terms.get(t).group(), names, i, j), Vectors.dot(factor[i], factor[j]));
                }
            }
        }
        for (int t = 0; t < terms.size(); t++) {
            String group = terms.get(t).group();
            covariances.report(theta, t, 1).forEach((name, value) -> add.accept(group + " " + name, value));
        }
        workspace.design.likelihood().report(effects.parameters()).forEach(add);
        dispersion(workspace, effects).ifPresent(value -> add.accept("dispersion", value));
        return values;
    }

    /** The name of an entry of a term's covariance, whose row is not before its column. */
    public static String entryName(String group, List<String> coefficients, int row, int column) {
        return group
                + (row == column ? " variance " : " covariance " + coefficients.get(column) + ", ")
                + coefficients.get(row);
    }

    private static OptionalDouble dispersion(Workspace workspace, Effects effects) {
        List<Parameter> own = workspace.design.likelihood().parameters();
        return IntStream.range(0, own.size())
                .filter(j -> own.get(j).role() == Parameter.Role.DISPERSION)
                .mapToDouble(j -> Math.exp(effects.parameters()[j]))
                .findFirst();
    }
}
