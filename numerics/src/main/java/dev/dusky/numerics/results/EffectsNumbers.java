package dev.dusky.numerics.results;

import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.fit.FitBuilder;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.Warning;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.numerics.quadrature.MixedGroup;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.Parameter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The estimated numbers of the effects' distribution, for whole blocks or for each level of some groups. They end a
 * method's point, in the raw scale of {@link Mixing}.
 */
public final class EffectsNumbers {
    private final List<String> names;
    private final List<Owner> owners;

    /** A distribution that has a number, with the words for its effects. */
    private record Owner(EffectsDistribution distribution, double unit, String effects) {}

    public EffectsNumbers(Design design) {
        EffectsDistribution effects = design.effectsDistribution();
        names = effects.parameters();
        owners = effects.parameter().isPresent()
                ? List.of(new Owner(effects, design.likelihood().predictorScale(), ""))
                : MixedGroup.of(design).stream()
                        .filter(group -> group.parameter() >= 0)
                        .map(group -> new Owner(group.distribution(), group.unit(), " of '" + group.name() + "'"))
                        .toList();
    }

    /** What a method appends to the parameters of its layout. */
    public List<Parameter> parameters() {
        return owners.stream()
                .flatMap(owner -> Mixing.parameters(owner.distribution).stream())
                .toList();
    }

    /** The model's other values at a point, followed by these numbers as they are reported. */
    public ParameterValues values(ParameterValues others, double[] point) {
        Map<ParameterKey, Double> values = new LinkedHashMap<>();
        IntStream.range(0, owners.size()).forEach(j -> values.put(key(j), reported(point, j)));
        return others.with(values);
    }

    /** Adds the numbers at a point to a fit, and warns of each t that has become the normal. */
    public void report(FitBuilder fit, double[] point) {
        for (int j = 0; j < owners.size(); j++) {
            fit.parameter(names.get(j), reported(point, j));
            if (reported(point, j) == Double.POSITIVE_INFINITY) {
                fit.warning(new Warning(
                        "normal-limit",
                        "The degrees of freedom" + owners.get(j).effects + " are estimated as infinite: the effects' "
                                + "tails are no heavier than the normal's."));
            }
        }
    }

    /** Adds those of a point's numbers that lie from a place on; a point of the normal model has none. */
    public void addTo(RawVector raw, double[] point, int first) {
        for (int j = 0; first + j < point.length; j++) {
            Owner owner = owners.get(j);
            boolean separates = owner.distribution.kind() == EffectsDistribution.Kind.MIXTURE;
            raw.add(key(j), point[first + j], first + j, separates ? owner.unit : 1);
        }
    }

    /** A Jacobian of other numbers, with these numbers' derivatives in their raw values added along its diagonal. */
    public double[][] slopesAfter(double[][] others, double[] point) {
        int columns = others.length == 0 ? 0 : others[0].length;
        double[][] all = new double[others.length + owners.size()][columns + owners.size()];
        IntStream.range(0, others.length).forEach(i -> System.arraycopy(others[i], 0, all[i], 0, columns));
        for (int j = 0; j < owners.size(); j++) {
            double raw = point[point.length - owners.size() + j];
            // Either number is a power of the raw one. At zero it is on its boundary, and taken as known.
            double power = owners.get(j).distribution.kind() == EffectsDistribution.Kind.T ? -2 : 1;
            all[others.length + j][columns + j] = raw == 0 ? 0 : power * reported(point, j) / raw;
        }
        return all;
    }

    private double reported(double[] point, int number) {
        Owner owner = owners.get(number);
        return Mixing.report(owner.distribution, owner.unit, point[point.length - owners.size() + number]);
    }

    private static ParameterKey key(int number) {
        return ParameterKey.of(ParameterKey.Kind.EFFECTS, number);
    }
}
