package dev.dusky.models;

import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.Vectors;
import java.util.List;
import java.util.stream.Stream;

/** A {@link CountFamily} bound to counts. */
final class CountLikelihood extends LawLikelihood {
    private final Counts data;
    private final CountFamily family;
    private final boolean truncated;

    CountLikelihood(Counts data, CountFamily family, boolean truncated) {
        super(
                data.values(),
                data.weights(),
                family.own(),
                family.starts(
                        Vectors.mean(data.values()), data.values().length > 1 ? Vectors.variance(data.values()) : 0));
        this.data = data;
        this.family = family;
        this.truncated = truncated;
    }

    @Override
    Law law(Jet[] parameters) {
        return new CountLaw(data.values(), data.link(), family, parameters, truncated);
    }

    @Override
    public double startingPredictor(int row) {
        return truncated ? data.link().apply(data.values()[row] - 0.25) : data.startingPredictor(row);
    }

    @Override
    public double predictorScale() {
        return data.predictorScale();
    }

    @Override
    public List<Warning> warnings(double[] parameters) {
        return Stream.concat(
                        super.warnings(parameters).stream(),
                        family.warnings(Vectors.mean(data.values()), parameters, truncated).stream())
                .toList();
    }
}
