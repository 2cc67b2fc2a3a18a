package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Parameter;
import dev.dusky.spi.TermCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Standard deviations times the root of a correlation matrix. The deviations are the first parameters.
 *
 * @param owners for each coefficient, the parameter that is its standard deviation
 * @param units what each coefficient's standard deviation is measured in
 */
record ScaledCorrelation(
        List<Parameter> parameters, int[] owners, double[] units, Correlation correlation, List<Warning> warnings)
        implements TermCovariance {
    /** One variance for all coefficients. */
    static ScaledCorrelation homogeneous(TermColumns columns, Correlation correlation) {
        double[] units = new double[columns.names().size()];
        Arrays.fill(units, Occasions.unit(columns));
        return new ScaledCorrelation(
                Stream.concat(Stream.of(Parameter.of("sd", Parameter.Role.SCALE, 1)), correlation.parameters().stream())
                        .toList(),
                new int[units.length],
                units,
                correlation,
                correlation.warnings());
    }

    /** A variance for each coefficient that has data. One that has none borrows the nearest's, the earlier of two. */
    static ScaledCorrelation heterogeneous(String structure, TermColumns columns, Correlation correlation) {
        double[] scales = columns.scales();
        int[] observed = Occasions.observed(columns);
        int[] owners = new int[scales.length];
        double[] units = new double[scales.length];
        List<Parameter> parameters = new ArrayList<>();
        for (int j : observed) {
            owners[j] = parameters.size();
            units[j] = 1 / (scales[j] * Math.sqrt(observed.length));
            // A standard deviation of the wrong sign would turn its correlations round.
            parameters.add(Parameter.of("sd " + columns.names().get(j), Parameter.Role.SCALE, 1)
                    .atLeast(0));
        }
        parameters.addAll(correlation.parameters());
        List<Warning> warnings = new ArrayList<>(correlation.warnings());
        if (observed.length < scales.length) {
            List<String> empty = new ArrayList<>();
            for (int j = 0; j < scales.length; j++) {
                if (scales[j] == 0) {
                    int lender = nearest(observed, j);
                    owners[j] = owners[lender];
                    units[j] = units[lender];
                    empty.add(columns.names().get(j));
                }
            }
            warnings.add(new Warning(
                    "empty-occasions",
                    structure + columns.label() + " has no data for " + Names.list(empty)
                            + ". No variance is estimated there; predictions borrow that of the nearest occasion."));
        }
        return new ScaledCorrelation(List.copyOf(parameters), owners, units, correlation, List.copyOf(warnings));
    }

    @Override
    public double[][] factor(double[] values) {
        return scale(correlation.root(shape(values)), values);
    }

    @Override
    public double[][] factorDerivative(double[] values, int parameter) {
        if (parameter >= deviations()) {
            return scale(correlation.rootDerivative(shape(values), parameter - deviations()), values);
        }
        double[] unitVector = new double[deviations()];
        unitVector[parameter] = 1;
        return scale(correlation.root(shape(values)), unitVector);
    }

    @Override
    public Map<String, Double> report(double[] values, double multiple) {
        return correlation.report(shape(values));
    }

    private static int nearest(int[] places, int place) {
        return Arrays.stream(places)
                .reduce((best, other) -> Math.abs(other - place) < Math.abs(best - place) ? other : best)
                .orElseThrow();
    }

    private int deviations() {
        return parameters.size() - correlation.parameters().size();
    }

    private double[] shape(double[] values) {
        return Arrays.copyOfRange(values, deviations(), values.length);
    }

    private double[][] scale(double[][] root, double[] deviations) {
        for (int i = 0; i < root.length; i++) {
            double deviation = units[i] * deviations[owners[i]];
            for (int j = 0; j < root.length; j++) {
                root[i][j] *= deviation;
            }
        }
        return root;
    }
}
