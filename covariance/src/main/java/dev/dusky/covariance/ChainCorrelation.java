package dev.dusky.covariance;

import dev.dusky.design.TermColumns;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A Markov chain over the occasions that have data: the correlation of two is the product of those between the
 * neighbours that link them. Each parameter is the angle whose sine is one link's correlation.
 *
 * @param observed the places of the occasions in the chain
 * @param names what each link's correlation is called
 */
record ChainCorrelation(List<Parameter> parameters, int size, int[] observed, List<String> names)
        implements Correlation {
    static ChainCorrelation of(String structure, TermColumns columns) {
        int[] observed = Occasions.requireObserved(structure, columns);
        List<String> labels = columns.occasions().isEmpty() ? columns.names() : columns.occasions();
        List<String> names = IntStream.range(1, observed.length)
                .mapToObj(link -> "rho " + labels.get(observed[link - 1]) + " to " + labels.get(observed[link]))
                .toList();
        return new ChainCorrelation(
                names.stream()
                        .map(name -> Parameter.of("asin(" + name + ")", Parameter.Role.SHAPE, 0.4))
                        .toList(),
                columns.names().size(),
                observed,
                names);
    }

    @Override
    public double[][] root(double[] shape) {
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            root[i][i] = 1;
        }
        for (int link = 0; link < shape.length; link++) {
            follow(root, link, Math.sin(shape[link]), Math.cos(shape[link]));
        }
        return root;
    }

    @Override
    public double[][] rootDerivative(double[] shape, int parameter) {
        double[][] slopes = new double[size][size];
        slopes[observed[parameter]] = root(shape)[observed[parameter]];
        follow(slopes, parameter, Math.cos(shape[parameter]), -Math.sin(shape[parameter]));
        Arrays.fill(slopes[observed[parameter]], 0);
        for (int link = parameter + 1; link < shape.length; link++) {
            follow(slopes, link, Math.sin(shape[link]), 0);
        }
        return slopes;
    }

    @Override
    public Map<String, Double> report(double[] shape) {
        Map<String, Double> report = new LinkedHashMap<>();
        for (int link = 0; link < shape.length; link++) {
            report.put(names.get(link), Math.sin(shape[link]));
        }
        return report;
    }

    /** Makes the row after a link a multiple of the row before it, plus an innovation of its own. */
    private void follow(double[][] rows, int link, double multiple, double innovation) {
        int later = observed[link + 1];
        for (int j = 0; j < later; j++) {
            rows[later][j] = multiple * rows[observed[link]][j];
        }
        rows[later][later] = innovation;
    }
}
