package dev.dusky.numerics.results;

import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.effects.CovarianceParameters;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.spi.Likelihood;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What is reported of any point in a model's parameters. Profiles and the sampling methods follow these numbers. */
public final class Summaries {
    private final Workspace workspace;
    private final CovarianceParameters covariances;
    private final List<ParameterName> names;

    public Summaries(Workspace workspace, CovarianceParameters covariances) {
        this.workspace = workspace;
        this.covariances = covariances;
        names = ParameterName.of(workspace.design).stream()
                .filter(name -> name.key().kind() != ParameterKey.Kind.EFFECTS)
                .toList();
    }

    /** In the order of the values. */
    public List<ParameterName> names() {
        return names;
    }

    public ParameterValues at(Effects effects, double[] theta) {
        double[] fixed = Matrices.multiply(workspace.fixed.toUser(), effects.fixed(workspace.fixed));
        int termCount = workspace.design.randomTerms().size();
        List<double[][]> factors = IntStream.range(0, termCount)
                .mapToObj(t -> covariances.userFactor(theta, t))
                .toList();
        List<Map<String, Double>> structures = IntStream.range(0, termCount)
                .mapToObj(t -> covariances.report(theta, t, 1))
                .toList();
        Likelihood likelihood = workspace.design.likelihood();
        Map<String, Double> family = likelihood.report(effects.parameters());
        Map<ParameterKey, Double> values = new LinkedHashMap<>();
        for (ParameterName name : names) {
            ParameterKey key = name.key();
            values.put(
                    key,
                    switch (key.kind()) {
                        case THRESHOLD, COEFFICIENT -> fixed[values.size()];
                        case COVARIANCE ->
                            Vectors.dot(
                                    factors.get(key.term())[key.index()], factors.get(key.term())[key.otherIndex()]);
                        case STRUCTURE -> structures.get(key.term()).getOrDefault(name.label(), Double.NaN);
                        case DISPERSION ->
                            Math.exp(effects.parameters()[
                                    FamilyParameters.keys(likelihood).indexOf(key)]);
                        default -> family.getOrDefault(name.label(), Double.NaN);
                    });
        }
        return new ParameterValues(values);
    }
}
