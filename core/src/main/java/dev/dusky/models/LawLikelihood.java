package dev.dusky.models;

import dev.dusky.fit.Warning;
import dev.dusky.spi.Density;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The likelihood of a family that is stated as a {@link Law}, with weights that multiply the rows' log-densities. */
abstract class LawLikelihood implements IndependentLikelihood {
    private final double[] values;
    private final double[] weights;
    private final List<OwnParameter> own;
    private final List<Parameter> parameters;

    /** The starts are the own numbers as they are reported. */
    LawLikelihood(double[] values, double[] weights, List<OwnParameter> own, double... starts) {
        this.values = values;
        this.weights = weights;
        this.own = own;
        parameters = IntStream.range(0, own.size())
                .mapToObj(j -> own.get(j).startingAt(starts[j]))
                .toList();
    }

    /** The law at these estimated values. It may be asked for once a row, so it must make no pass over the data. */
    abstract Law law(Jet[] parameters);

    /** The response on the scale of {@link Law#mean}. */
    double response(int row) {
        return values[row];
    }

    final double weight(int row) {
        return weights[row];
    }

    @Override
    public final double observed(int row) {
        return values[row];
    }

    @Override
    public final List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public final Density given(double[] parameters) {
        return new LawDensity(this, parameters.clone());
    }

    @Override
    public final Map<String, Double> report(double[] parameters) {
        Map<String, Double> reported = new LinkedHashMap<>();
        for (int j = 0; j < parameters.length; j++) {
            if (own.get(j).role() != Parameter.Role.DISPERSION) {
                reported.put(own.get(j).label(), own.get(j).toReport().applyAsDouble(parameters[j]));
            }
        }
        return reported;
    }

    @Override
    public final OptionalDouble fromReport(int parameter, Map<String, Double> reported) {
        return OptionalDouble.of(own.get(parameter).from(reported));
    }

    @Override
    public List<Warning> warnings(double[] parameters) {
        return IntStream.range(0, parameters.length)
                .mapToObj(j -> own.get(j).warningAt(parameters[j]))
                .flatMap(Optional::stream)
                .toList();
    }
}
