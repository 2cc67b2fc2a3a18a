package dev.dusky.hierarchical;

import dev.dusky.fit.EffectScale;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.spi.Parameter;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The expansions (2.4) and (2.7) in small effects on the link scale; the parameters are their standard deviations. The
 * second order adds each effect's square, with its moments from normality, and each product of two effects.
 */
record TaylorLoadings(int terms, boolean secondOrder, double unit) implements LoadingModel {
    @Override
    public List<Parameter> parameters() {
        return IntStream.range(0, terms)
                .mapToObj(t -> Parameter.of("sd" + t, Parameter.Role.SCALE, 0.7 / Math.sqrt(terms)))
                .toList();
    }

    @Override
    public List<int[]> components() {
        Stream<int[]> products = IntStream.range(0, secondOrder ? terms : 0)
                .boxed()
                .flatMap(s -> IntStream.rangeClosed(0, s).mapToObj(t -> s == t ? new int[] {s} : new int[] {t, s}));
        return Stream.concat(LoadingModel.mainEffects(terms).stream(), products).toList();
    }

    @Override
    public double load(Unit row, double[] parameters, double[] loadings) {
        int next = terms;
        for (int s = 0; s < terms; s++) {
            loadings[s] = row.slope() * unit * parameters[s];
            for (int t = 0; secondOrder && t <= s; t++) {
                loadings[next++] =
                        row.curvature() * unit * unit * parameters[s] * parameters[t] / (s == t ? Math.sqrt(2) : 1);
            }
        }
        return row.mean() + (secondOrder ? row.curvature() * unit * unit * Vectors.dot(parameters, parameters) / 2 : 0);
    }

    @Override
    public OptionalDouble linkVariance(double[] parameters, int term) {
        return OptionalDouble.of(Math.pow(unit * parameters[term], 2));
    }

    @Override
    public EffectScale scale() {
        return secondOrder ? EffectScale.CONDITIONAL_LINK : EffectScale.MARGINAL_LINK;
    }
}
