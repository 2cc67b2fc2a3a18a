package dev.dusky.inference;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.ParameterEstimate;
import dev.dusky.fit.ParameterKey;
import dev.dusky.fit.Warning;
import dev.dusky.internal.fits.ParameterValues;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.providers.BuiltInMethods;
import dev.dusky.internal.providers.Refusals;
import dev.dusky.internal.providers.Registry;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Settings;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Simulates a data set and fits it by some methods, once for each replicate. */
final class Refits implements ReplicateRunner.Task<Refits.Outcome[]> {
    private static final long serialVersionUID = 1L;

    private final Generator generator;
    private final List<String> methods;
    private final Map<String, String> options;
    private final long seed;
    /** Made again in each JVM to which the task is sent. */
    private transient @Nullable Prepared prepared;

    /**
     * One method's result in one replicate.
     *
     * @param failure empty if it has estimates
     * @param comparable the values that estimate the simulation's own parameters
     */
    record Outcome(
            String failure,
            ParameterValues values,
            ParameterValues standardErrors,
            ParameterValues freedoms,
            Set<ParameterKey> comparable)
            implements Serializable {
        static Outcome failed(String reason) {
            ParameterValues none = new ParameterValues(Map.of());
            return new Outcome(reason, none, none, none, Set.of());
        }
    }

    private record Prepared(Simulator simulator, List<Estimator> estimators) {}

    Refits(Simulator simulator, List<String> methods, Map<String, String> options, long seed) {
        generator = simulator.generator;
        Design design = generator.design();
        this.methods = List.copyOf(methods);
        this.options = new TreeMap<>(options);
        this.seed = seed;
        Set<String> offered = Stream.concat(
                        design.model().options().stream(),
                        prepared().estimators.stream().flatMap(method -> method.options().stream()))
                .map(Option::name)
                .collect(Collectors.toCollection(TreeSet::new));
        options.keySet().stream()
                .filter(name -> !offered.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(Code.SETTING, Names.unknown("option", name, offered));
                });
        for (Estimator method : prepared().estimators) {
            // A refusal that only some responses bring about is a failed replicate, not an error.
            Optional<String> refusal =
                    Refusals.of(method, design).flatMap(reason -> Refusals.of(method, simulator.design(seed, 0)));
            if (refusal.isPresent()) {
                throw new InputException(
                        Code.NOT_APPLICABLE,
                        "The method '" + method.name() + "' does not apply: " + refusal.get() + ".");
            }
        }
    }

    /** For each method, its outcomes in order. */
    List<List<Outcome>> run(int replicates, ReplicateRunner runner) {
        if (replicates < 2) {
            throw new InputException(Code.SETTING, "There must be at least 2 replicates, not " + replicates + ".");
        }
        List<Outcome[]> outcomes = runner.run(this, replicates);
        return IntStream.range(0, methods.size())
                .mapToObj(method -> outcomes.stream()
                        .map(ofReplicate -> ofReplicate[method])
                        .toList())
                .toList();
    }

    static Table failures(Map<String, List<Outcome>> byMethod) {
        TableBuilder table = new TableBuilder(List.of("method", "reason"), "replicates");
        byMethod.forEach((method, outcomes) -> outcomes.stream()
                .map(Outcome::failure)
                .filter(reason -> !reason.isEmpty())
                .collect(Collectors.groupingBy(reason -> reason, TreeMap::new, Collectors.counting()))
                .forEach((reason, count) -> table.add(List.of(method, reason), count.doubleValue())));
        return table.build();
    }

    @Override
    public Outcome[] run(int replicate) {
        Settings given = Settings.defaults()
                .withThreads(1)
                .withSeed(Simulator.seedOf(~seed, replicate))
                .withOptions(options);
        Lazy<Design> simulated = new Lazy<>(() -> prepared().simulator.design(seed, replicate));
        return prepared().estimators.stream()
                .map(method -> attempt(method, simulated, given))
                .toArray(Outcome[]::new);
    }

    private Outcome attempt(Estimator method, Supplier<Design> simulated, Settings settings) {
        try {
            Optional<String> refusal = Refusals.of(method, simulated.get());
            return refusal.isPresent()
                    ? Outcome.failed(refusal.get())
                    : outcome(WholeFit.of(method.fit(simulated.get(), settings)));
        } catch (InputException failure) {
            return Outcome.failed(String.valueOf(failure.getMessage()));
        }
    }

    private Outcome outcome(Fit fit) {
        Optional<Warning> fault = fit.warnings().stream()
                .filter(warning -> Set.of("not-converged", "separation").contains(warning.code()))
                .findFirst();
        if (fault.isPresent()) {
            return Outcome.failed(fault.get().message());
        }
        if (!fit.categories().equals(generator.design().likelihood().categories())) {
            return Outcome.failed("A category did not occur, so the thresholds differ.");
        }
        Map<ParameterKey, Double> errors = new HashMap<>();
        Map<ParameterKey, Double> freedoms = new HashMap<>();
        Set<ParameterKey> comparable = new HashSet<>();
        double[][] contrasts = Matrices.identity(fit.fixedEffects().size());
        for (ParameterEstimate estimate : fit.estimates()) {
            ParameterKey key = estimate.key();
            estimate.standardError().ifPresent(error -> errors.put(key, error));
            if (key.isFixedEffect()) {
                freedoms.put(key, Tests.freedom(fit, contrasts[freedoms.size()]));
            }
            if (key.isFixedEffect()
                    ? fit.scale() == EffectScale.CONDITIONAL_LINK
                    : key.term() < 0 || !fit.randomEffects().get(key.term()).isOnMeanScale()) {
                comparable.add(key);
            }
        }
        return new Outcome(
                "", ParameterValues.of(fit), new ParameterValues(errors), new ParameterValues(freedoms), comparable);
    }

    private synchronized Prepared prepared() {
        if (prepared == null) {
            Registry<Estimator> installed = new Registry<>("method", Dusky.estimators());
            prepared = new Prepared(
                    new Simulator(generator),
                    methods.stream()
                            .map(method -> BuiltInMethods.named(installed, method))
                            .toList());
        }
        return prepared;
    }
}
