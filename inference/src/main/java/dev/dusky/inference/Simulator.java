package dev.dusky.inference;

import dev.dusky.data.Column;
import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterName;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.spi.IndependentLikelihood;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Draws new random effects and responses for a design's observations. A row whose weight is a frequency stands for that
 * many, each with a draw of its own, so such weights must be whole numbers. Immutable.
 */
public final class Simulator {
    final Generator generator;
    private final Design design;
    private final ResponseSampler sampler;

    Simulator(Generator generator) {
        this.generator = generator;
        design = generator.design();
        sampler = new ResponseSampler(generator);
    }

    /**
     * From a fit's estimates. A fit on the marginal mean scale is simulated from its matching effects on the link
     * scale.
     */
    public static Simulator from(Fit fit) {
        return new Simulator(Generator.from(fit));
    }

    /**
     * From given parameters. Of the design's responses it uses only their form, such as the numbers of trials.
     *
     * @param values by the names of {@link #parameterNames}; a covariance between two coefficients may be left out for
     *     zero
     */
    public static Simulator of(Design design, Map<String, Double> values) {
        return new Simulator(
                Generator.of(design, new ParameterValues(Generator.resolve(design, values)), new double[0]));
    }

    /**
     * The names of the values that a design needs, such as {@code x}, {@code g variance (Intercept)} and {@code theta}.
     * See {@link ParameterName#name}.
     */
    public static Set<String> parameterNames(Design design) {
        return Generator.parameters(design).stream()
                .map(ParameterName::name)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /**
     * The design whose rows are simulated. Where the weights were frequencies it has one row for each observation, at
     * a weight of 1, and its data repeat each given row and its number.
     */
    public Design design() {
        return design;
    }

    /** The parameters, by name. */
    public Map<String, Double> parameters() {
        Map<String, Double> values = new LinkedHashMap<>();
        Generator.parameters(design)
                .forEach(name -> values.put(name.name(), generator.values().get(name.key())));
        return Collections.unmodifiableMap(values);
    }

    /** The response's columns for one replicate, which depend on the seed and its number alone. */
    public List<Column> responses(long seed, int replicate) {
        return ((IndependentLikelihood) design.likelihood()).toColumns(design.response(), draws(seed, replicate));
    }

    /** The design with the responses of one replicate. */
    public Design design(long seed, int replicate) {
        return design.withResponses(responses(seed, replicate));
    }

    double[] draws(long seed, int replicate) {
        return sampler.draw(new SplittableRandom(seedOf(seed, replicate)));
    }

    static long seedOf(long seed, int replicate) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + replicate).nextLong();
    }
}
