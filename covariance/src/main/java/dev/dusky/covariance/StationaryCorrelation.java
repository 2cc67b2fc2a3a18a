package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.fit.Warning;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A correlation that depends only on the lag. Each parameter is the angle whose sine is the partial autocorrelation at
 * one lag; those at the other lags are zero. Any angles give a valid matrix, and the angles at all lags give every one
 * (Barndorff-Nielsen and Schou 1973).
 *
 * @param lags each parameter's lag, ascending
 * @param names what the correlation at each of those lags is called
 */
record StationaryCorrelation(
        List<Parameter> parameters, int size, int[] lags, List<String> names, List<Warning> warnings)
        implements Correlation {
    private static final double START = 0.4;

    /** The correlation rho^lag. */
    static StationaryCorrelation firstOrder(String structure, TermColumns columns) {
        Occasions.requireObserved(structure, columns);
        return new StationaryCorrelation(
                List.of(Parameter.of("asin(rho)", Parameter.Role.SHAPE, START)),
                columns.names().size(),
                new int[] {1},
                List.of("rho"),
                Spacing.check(structure, columns).stream().toList());
    }

    /** A correlation for each lag that lies between two occasions with data. */
    static StationaryCorrelation byLag(String structure, TermColumns columns) {
        int[] observed = Occasions.requireObserved(structure, columns);
        int[] lags = Arrays.stream(observed)
                .flatMap(later -> Arrays.stream(observed).map(earlier -> later - earlier))
                .filter(lag -> lag > 0)
                .distinct()
                .sorted()
                .toArray();
        List<Warning> warnings = new ArrayList<>();
        Spacing.check(structure, columns).ifPresent(warnings::add);
        // Lags that are the first multiples of one step lose nothing by the zeros between them.
        if (IntStream.range(0, lags.length).anyMatch(j -> lags[j] != (j + 1) * lags[0])) {
            List<String> unseen = IntStream.range(1, lags[lags.length - 1])
                    .filter(lag -> Arrays.binarySearch(lags, lag) < 0)
                    .mapToObj(Integer::toString)
                    .toList();
            warnings.add(new Warning(
                    "empty-occasions",
                    structure + columns.label() + " has no two occasions with data at lag " + Names.list(unseen)
                            + ". The partial autocorrelation there is held at zero, which narrows the range of the"
                            + " correlations at longer lags."));
        }
        return new StationaryCorrelation(
                Arrays.stream(lags)
                        .mapToObj(lag -> Parameter.of(
                                "partial angle at lag " + lag, Parameter.Role.SHAPE, lag == lags[0] ? START : 0))
                        .toList(),
                columns.names().size(),
                lags,
                Arrays.stream(lags).mapToObj(lag -> "rho lag " + lag).toList(),
                List.copyOf(warnings));
    }

    @Override
    public double[][] root(double[] shape) {
        return lattice(shape, 0);
    }

    @Override
    public double[][] rootDerivative(double[] shape, int parameter) {
        return lattice(shape, lags[parameter]);
    }

    @Override
    public Map<String, Double> report(double[] shape) {
        double[][] root = root(shape);
        Map<String, Double> report = new LinkedHashMap<>();
        for (int j = 0; j < lags.length; j++) {
            report.put(names.get(j), root[lags[j]][0]);
        }
        return report;
    }

    /**
     * The Cholesky factor, or its derivative in the angle at a positive lag. Each row is the one above it passed
     * through the normalised lattice of Gray and Markel (1975): from f = 0 at the longest lag m down to 1, with the
     * sine s and cosine c of that lag's angle and b = above[m - 1], row[m] = c b - s f and f becomes c f + s b; row[0]
     * is the last f. These are rotations, so nothing is divided and a singular matrix is an ordinary point.
     */
    private double[][] lattice(double[] shape, int differentiated) {
        double[] sines = new double[size];
        double[] cosines = new double[size];
        Arrays.fill(cosines, 1);
        for (int j = 0; j < lags.length; j++) {
            sines[lags[j]] = Math.sin(shape[j]);
            cosines[lags[j]] = Math.cos(shape[j]);
        }
        double[][] root = new double[size][size];
        double[][] slopes = new double[size][size];
        root[0][0] = 1;
        for (int i = 1; i < size; i++) {
            double forward = 0;
            double forwardSlope = 0;
            for (int lag = i; lag > 0; lag--) {
                double above = root[i - 1][lag - 1];
                double aboveSlope = slopes[i - 1][lag - 1];
                root[i][lag] = cosines[lag] * above - sines[lag] * forward;
                slopes[i][lag] = cosines[lag] * aboveSlope - sines[lag] * forwardSlope;
                forward = cosines[lag] * forward + sines[lag] * above;
                forwardSlope = cosines[lag] * forwardSlope + sines[lag] * aboveSlope;
                if (lag == differentiated) {
                    slopes[i][lag] -= forward;
                    forwardSlope += root[i][lag];
                }
            }
            root[i][0] = forward;
            slopes[i][0] = forwardSlope;
        }
        return differentiated > 0 ? slopes : root;
    }
}
