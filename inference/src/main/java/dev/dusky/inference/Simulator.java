package dev.dusky.inference;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.formula.Untabulated;
import dev.dusky.internal.Lazy;
import dev.dusky.internal.Names;
import dev.dusky.numerics.mixed.Reported;
import dev.dusky.numerics.mixed.Summaries;
import dev.dusky.numerics.quadrature.Mixing;
import dev.dusky.spi.IndependentLikelihood;
import dev.dusky.spi.Parameter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws new random effects and responses for a design's observations. A row whose weight is a frequency stands for that
 * many, each with a draw of its own, so such weights must be whole numbers. Immutable.
 */
public final class Simulator {
    final Design design;
    final Map<String, Double> values;
    private final Lazy<ResponseSampler> sampler;

    private Simulator(Design design, Map<String, Double> values) {
        if (!(design.likelihood() instanceof IndependentLikelihood)) {
            throw new InputException("The " + design.model().name()
                    + " family has only a partial likelihood, so it cannot be simulated.");
        }
        this.design = Untabulated.of(design);
        this.values = new LinkedHashMap<>(values);
        sampler = new Lazy<>(() -> new ResponseSampler(this.design, this.values));
    }

    /**
     * From a fit's estimates. A fit on the marginal mean scale is simulated from its matching effects on the link
     * scale.
     */
    public static Simulator from(Fit fit) {
        Design design = Targets.design(fit, "simulation");
        Map<String, Double> values = Reported.values(fit);
        Table linkEffects = fit.tables().get("link-effects");
        if (fit.scale() != EffectScale.CONDITIONAL_LINK && linkEffects == null) {
            throw new InputException("The method " + fit.method()
                    + " models only means and covariances, which do not say how to simulate.");
        }
        IntStream.range(0, linkEffects == null ? 0 : linkEffects.rowCount())
                .forEach(row -> values.put(
                        design.fixedNames().get(row),
                        Objects.requireNonNull(linkEffects).column("estimate").numbers()[row]));
        Set<String> wanted = parameterNames(design);
        if (fit.dispersion().isPresent() && !wanted.contains("dispersion")) {
            throw new InputException(
                    "A quasi-likelihood with an estimated dispersion has no distribution to simulate.");
        }
        if (wanted.contains("dispersion")) {
            values.putIfAbsent("dispersion", 1.0);
        }
        values.keySet().retainAll(wanted);
        return of(design, values);
    }

    /**
     * From given parameters. Of the design's responses it uses only their form, such as the numbers of trials.
     *
     * @param values by the names of {@link #parameterNames}; a covariance between two coefficients may be left out for
     *     zero
     */
    public static Simulator of(Design design, Map<String, Double> values) {
        Set<String> wanted = parameterNames(design);
        Map<String, Double> all = new LinkedHashMap<>();
        values.forEach((name, value) -> {
            if (!wanted.contains(name)) {
                throw new InputException(Names.unknown("parameter", name, wanted));
            }
            if (Double.isNaN(value)) {
                throw new InputException("The value of '" + name + "' is not a number.");
            }
        });
        List<String> missing = unset(design, values);
        if (!missing.isEmpty()) {
            throw new InputException("These parameters have no value: "
                    + missing.stream().map(name -> "'" + name + "'").collect(Collectors.joining(", ")) + ".");
        }
        wanted.forEach(name -> all.put(name, values.getOrDefault(name, 0.0)));
        Simulator simulator = new Simulator(design, all);
        simulator.sampler.get();
        return simulator;
    }

    /**
     * The names of the values that a design needs, such as {@code x}, {@code g variance (Intercept)} and {@code theta}.
     */
    public static Set<String> parameterNames(Design design) {
        Set<String> names = new LinkedHashSet<>();
        List<Parameter> own = design.likelihood().parameters();
        own.stream()
                .filter(parameter -> parameter.role() == Parameter.Role.LOCATION)
                .map(Parameter::name)
                .forEach(names::add);
        names.addAll(design.fixedNames());
        for (RandomTerm term : design.randomTerms()) {
            IntStream.range(0, term.columnNames().size())
                    .forEach(i -> IntStream.rangeClosed(0, i)
                            .forEach(j -> names.add(Summaries.entryName(term.group(), term.columnNames(), i, j))));
        }
        own.stream()
                .filter(parameter -> parameter.role() == Parameter.Role.DISPERSION)
                .forEach(parameter -> names.add("dispersion"));
        names.addAll(design.likelihood()
                .report(own.stream().mapToDouble(Parameter::start).toArray())
                .keySet());
        Mixing.parameters(design.effectsDistribution()).forEach(parameter -> names.add(parameter.name()));
        return names;
    }

    /** The parameters that need a value and have none. A covariance between two coefficients needs none. */
    static List<String> unset(Design design, Map<String, Double> values) {
        Set<String> names = parameterNames(design);
        names.removeAll(values.keySet());
        for (RandomTerm term : design.randomTerms()) {
            IntStream.range(0, term.columnNames().size())
                    .forEach(i -> IntStream.range(0, i)
                            .forEach(j -> names.remove(Summaries.entryName(term.group(), term.columnNames(), i, j))));
        }
        return List.copyOf(names);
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
        return sampler.get().draw(new SplittableRandom(seedOf(seed, replicate)));
    }

    static long seedOf(long seed, int replicate) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + replicate).nextLong();
    }
}
