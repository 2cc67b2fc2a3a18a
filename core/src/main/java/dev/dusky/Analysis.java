package dev.dusky;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Relationship;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.formula.DesignBuilder;
import dev.dusky.formula.Formula;
import dev.dusky.formula.ModelSpecification;
import dev.dusky.internal.Names;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Option;
import dev.dusky.spi.Progress;
import dev.dusky.spi.Settings;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A model and how to fit it. Immutable: each method that sets something returns a new analysis, so one can be reused
 * across tables and threads. Bad names, values and data raise an {@link InputException}. Java serialization carries an
 * analysis to another JVM with the same version of Dusky, where providers are found again by name; it is not for
 * storage.
 */
public final class Analysis implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final Logger LOG = LoggerFactory.getLogger(Analysis.class);

    private final Services services;
    private final ModelSpecification specification;
    private final @Nullable Estimator estimator;
    private final Settings settings;

    Analysis(String formula, Services services) {
        this(
                services,
                ModelSpecification.of(Formula.parse(formula), services.models().named("gaussian")),
                null,
                Settings.defaults());
    }

    private Analysis(
            Services services, ModelSpecification specification, @Nullable Estimator estimator, Settings settings) {
        this.services = services;
        this.specification = specification;
        this.estimator = estimator;
        this.settings = settings;
    }

    /** Chooses the family; the default is {@code gaussian}. */
    public Analysis family(String name) {
        return with(specification.withModel(services.models().named(name)));
    }

    /** Chooses the link; the default is the family's first. */
    public Analysis link(String name) {
        return with(specification.withLink(name));
    }

    /** Names the column of weights. Rows of weight zero are left out. */
    public Analysis weights(String column) {
        return with(specification.withWeights(column));
    }

    /** Correlates the levels of every random term with this group. */
    public Analysis relationship(String group, Relationship relationship) {
        return with(specification.withRelationship(group, relationship));
    }

    /** Chooses the distribution of the random effects; the default is normal. */
    public Analysis effects(EffectsDistribution distribution) {
        return with(specification.withEffects(distribution));
    }

    /**
     * Makes the coefficients of a group's random term its members, as in {@code mcd(female + male | block)}, where a
     * row has the effects of the members that those columns name.
     *
     * @param members in order, with their names in the first column, their group in a column named as it, and their
     *     traits
     */
    public Analysis members(String group, Table members) {
        return with(specification.withMembers(group, members));
    }

    /** Reports the progress of long fits. To stop one, interrupt its thread: it then throws a CancellationException. */
    public Analysis progress(Progress listener) {
        return with(settings.withProgress(listener));
    }

    /** Chooses the method; the default is the installed one that best suits the model. */
    public Analysis method(String name) {
        return new Analysis(services, specification, services.estimators().named(name), settings);
    }

    /** Sets an option of the family or the method. */
    public Analysis option(String name, String value) {
        return with(settings.withOption(name, value));
    }

    /** Limits the threads used; the default is every processor. The result does not depend on it. */
    public Analysis threads(int count) {
        return with(settings.withThreads(count));
    }

    /** Seeds the methods that draw random numbers; the default is 1. */
    public Analysis seed(long seed) {
        return with(settings.withSeed(seed));
    }

    /** Applies the formula to a table without fitting it. */
    public Design design(Table data) {
        return DesignBuilder.build(specification, data, services.structures(), settings);
    }

    /** Fits the model. A fit that does not converge is returned, marked so. */
    public Fit fit(Table data) {
        Design design = design(data);
        Estimator chosen = estimator == null ? preferred(design) : estimator;
        Optional<String> refusal = refusal(chosen, design);
        if (refusal.isPresent()) {
            List<String> others = applicable(design).map(Estimator::name).toList();
            throw new InputException("The method '" + chosen.name() + "' does not apply: " + refusal.get() + "."
                    + (others.isEmpty() ? "" : " These do: " + Names.list(others) + "."));
        }
        checkOptions(List.of(chosen));
        return chosen.fit(design, settings);
    }

    /** Tries every installed method on one design, except any that might take minutes on it. */
    public List<Attempt> compare(Table data) {
        checkOptions(services.estimators().all());
        Design design = design(data);
        return services.estimators().all().stream()
                .map(method -> refusal(method, design).isEmpty() && method.isSlow(design)
                        ? new Attempt.Refused(
                                method.name(), "it may take minutes on a model of this size, so it runs only if named")
                        : attempt(method, design))
                .toList();
    }

    /** Tries the named methods on one design, in order. An option goes to each method that has it. */
    public List<Attempt> compare(Table data, List<String> methods) {
        List<Estimator> chosen =
                methods.stream().distinct().map(services.estimators()::named).toList();
        checkOptions(chosen);
        Design design = design(data);
        return chosen.stream().map(method -> attempt(method, design)).toList();
    }

    private Attempt attempt(Estimator method, Design design) {
        Optional<String> refusal = refusal(method, design);
        if (refusal.isPresent()) {
            return new Attempt.Refused(method.name(), refusal.get());
        }
        LOG.debug("Fitting by {}", method.name());
        long start = System.nanoTime();
        try {
            Fit fit = method.fit(design, settings);
            return new Attempt.Fitted(fit, Duration.ofNanos(System.nanoTime() - start));
        } catch (InputException failure) {
            return new Attempt.Refused(method.name(), String.valueOf(failure.getMessage()));
        } catch (CancellationException interrupted) {
            throw interrupted;
        } catch (RuntimeException | LinkageError fault) {
            // One faulty plugin must not cost the other methods' results.
            LOG.debug("The method {} failed", method.name(), fault);
            return new Attempt.Refused(method.name(), "it failed with a fault of its own: " + fault);
        }
    }

    private static Optional<String> refusal(Estimator method, Design design) {
        return method.takes(design.effectsDistribution())
                ? method.refusal(design)
                : Optional.of("it cannot fit " + design.effectsDistribution() + " random effects");
    }

    private Stream<Estimator> applicable(Design design) {
        return services.estimators().all().stream()
                .filter(method -> refusal(method, design).isEmpty());
    }

    private Estimator preferred(Design design) {
        return services.estimators().all().stream()
                .sorted(Comparator.comparingInt((Estimator method) -> method.preference(design))
                        .reversed())
                .filter(method -> refusal(method, design).isEmpty())
                .findFirst()
                .orElseThrow(() ->
                        new InputException("No installed method can fit this model. Add a dusky-estimators module."
                                + services.estimators().all().stream()
                                        .map(method -> " " + method.name() + ": "
                                                + refusal(method, design).orElse("") + ".")
                                        .collect(Collectors.joining())));
    }

    private void checkOptions(List<Estimator> methods) {
        List<Option<?>> offered = new ArrayList<>(specification.model().options());
        methods.forEach(method -> offered.addAll(method.options()));
        Set<String> names = offered.stream().map(Option::name).collect(Collectors.toCollection(TreeSet::new));
        for (String name : settings.options().keySet()) {
            if (!names.contains(name)) {
                throw new InputException("For the family "
                        + specification.model().name() + " with "
                        + Names.list(methods.stream().map(Estimator::name).toList()) + ": "
                        + Names.unknown("option", name, names));
            }
        }
        // A name that methods use differently is checked by each as it runs.
        for (String name : settings.options().keySet()) {
            List<Option<?>> named = offered.stream()
                    .filter(option -> option.name().equals(name))
                    .toList();
            if (named.stream().map(Option::description).distinct().count() == 1) {
                settings.get(named.get(0));
            }
        }
    }

    private Analysis with(ModelSpecification changed) {
        return new Analysis(services, changed, estimator, settings);
    }

    private Analysis with(Settings changed) {
        return new Analysis(services, specification, estimator, changed);
    }

    private Object writeReplace() {
        return new Portable(specification, estimator == null ? null : estimator.name(), settings);
    }

    private record Portable(
            ModelSpecification specification, @Nullable String method, Settings settings) implements Serializable {
        private Object readResolve() {
            Services services = Services.installed();
            return new Analysis(
                    services,
                    specification,
                    method == null ? null : services.estimators().named(method),
                    settings);
        }
    }
}
