package dev.dusky;

import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.Relationship;
import dev.dusky.design.Response;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.formula.Declarations;
import dev.dusky.formula.DesignBuilder;
import dev.dusky.formula.FamilySpelling;
import dev.dusky.formula.Formula;
import dev.dusky.formula.ModelSpecification;
import dev.dusky.internal.fits.FewGroups;
import dev.dusky.internal.fits.Overdispersion;
import dev.dusky.internal.providers.Faults;
import dev.dusky.internal.providers.MethodChoice;
import dev.dusky.internal.providers.MethodRanking;
import dev.dusky.internal.providers.Refusals;
import dev.dusky.spi.Estimator;
import dev.dusky.spi.Progress;
import dev.dusky.spi.Settings;
import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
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
    private final boolean familyGiven;
    private final @Nullable Estimator estimator;
    private final Settings settings;

    Analysis(String formula, Services services) {
        this(
                services,
                ModelSpecification.of(Formula.parse(formula), services.models().named("gaussian")),
                false,
                null,
                Settings.defaults());
    }

    private Analysis(
            Services services,
            ModelSpecification specification,
            boolean familyGiven,
            @Nullable Estimator estimator,
            Settings settings) {
        this.services = services;
        this.specification = specification;
        this.familyGiven = familyGiven;
        this.estimator = estimator;
        this.settings = settings;
    }

    /**
     * Chooses the family, by its name or as R writes it, such as {@code binomial(link = "probit")}. The default is
     * {@code
     * gaussian}, with a warning if every response is 0 or 1.
     */
    public Analysis family(String name) {
        return new Analysis(
                services,
                specification.withFamily(FamilySpelling.parse(name, services.models())),
                true,
                estimator,
                settings);
    }

    /** Chooses the link; the default is the family's first. */
    public Analysis link(String name) {
        return with(specification.withLink(name));
    }

    /**
     * Models the logit of a structural zero by a formula such as {@code ~ x + (1|g)}. With a family that cannot give
     * zero itself, that is a hurdle model.
     */
    public Analysis zeroInflation(String formula) {
        return with(specification.withFormulas(specification.formulas().with(Predictor.ZERO_INFLATION, formula)));
    }

    /**
     * Gives a Gaussian model's residuals a covariance within groups, such as {@code us(visit | subject)}, or one in
     * each arm
     * by {@code us(visit | arm / subject)}. With a dispersion formula it gives only their correlation.
     */
    public Analysis residual(String structure) {
        return with(specification.withFormulas(specification.formulas().withResidual(structure)));
    }

    /** Chooses a Gaussian model's degrees of freedom: {@code satterthwaite}, {@code kenward-roger} or {@code none}. */
    public Analysis degreesOfFreedom(String method) {
        return option("df", method);
    }

    /**
     * Models the logarithm of the family's own parameter, such as the Gaussian variance, by a formula. With {@code ~ 0}
     * a
     * Gaussian model has no residual.
     */
    public Analysis dispersion(String formula) {
        return with(specification.withFormulas(specification.formulas().with(Predictor.DISPERSION, formula)));
    }

    /** Declares a column a factor, with its levels in this order or, if none is given, sorted. */
    public Analysis factor(String column, String... levels) {
        return with(specification.declarations().withFactor(column, new Declarations.Factor(List.of(levels), false)));
    }

    /** As {@link #factor}, for an ordered factor, whose usual contrasts are polynomial. */
    public Analysis ordered(String column, String... levels) {
        return with(specification.declarations().withFactor(column, new Declarations.Factor(List.of(levels), true)));
    }

    /** Chooses the contrasts of a column that is a factor. */
    public Analysis contrasts(String column, Contrasts contrasts) {
        return with(specification.declarations().withContrasts(column, contrasts));
    }

    /** Chooses the contrasts of all the factors, ordered or not, that have none of their own. */
    public Analysis contrasts(Contrasts contrasts) {
        return with(specification.declarations().withUsual(contrasts));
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
     * Gives each level of one group its own draw of a distribution; see {@link EffectsDistribution#perLevel}. It may be
     * called once for each group, and not after a distribution was chosen for whole blocks.
     */
    public Analysis effects(String group, EffectsDistribution distribution) {
        return with(specification.withEffects(group, distribution));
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
        return new Analysis(
                services, specification, familyGiven, services.estimators().named(name), settings);
    }

    /**
     * Chooses the first of several methods that share the options set so far, as those of a study do. The options are
     * checked against all the methods, and only the family's and the first method's are kept.
     */
    public Analysis firstOf(List<String> methods) {
        if (methods.isEmpty()) {
            throw new InputException(Code.SETTING, "Name at least one method.");
        }
        List<Estimator> chosen = named(methods);
        checkOptions(chosen);
        return method(methods.get(0)).with(Options.own(settings, specification.model(), chosen.get(0)));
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

    /** Those of a table's columns that this analysis names, in the order given. No other affects a fit. */
    public List<String> columnsAmong(List<String> available) {
        List<String> inFormula = specification.formulas().columnsAmong(available);
        return available.stream()
                .filter(name -> inFormula.contains(name)
                        || name.equals(specification.weights())
                        || specification.declarations().names(name))
                .toList();
    }

    /** Applies the formula to a table without fitting it. */
    public Design design(Table data) {
        return DesignBuilder.build(specification, data, services.structures(), settings);
    }

    /** Fits the model. A fit that does not converge is returned, marked so. */
    public Fit fit(Table data) {
        Design design = design(data);
        Estimator chosen = estimator == null ? services.estimators().preferred(design) : estimator;
        services.estimators().requireApplicable(chosen, design);
        checkOptions(List.of(chosen));
        Optional<String> note = estimator == null ? services.estimators().announce(chosen, design) : Optional.empty();
        Fit fit = fit(chosen, design);
        return note.map(sentence -> fit.toBuilder().note(sentence).build()).orElse(fit);
    }

    /** Tries every installed method on one design, from exact to rough, except any that might take minutes on it. */
    public List<Attempt> compare(Table data) {
        checkOptions(services.estimators().all());
        Design design = design(data);
        return services.estimators().all().stream()
                .filter(method -> !(method instanceof MethodChoice))
                .sorted(Comparator.comparing(Estimator::name, MethodRanking.exactFirst(design)))
                .map(method -> attempt(method, design, false))
                .toList();
    }

    /** Tries the named methods on one design, in order. An option goes to each method that has it. */
    public List<Attempt> compare(Table data, List<String> methods) {
        List<Estimator> chosen = named(methods);
        checkOptions(chosen);
        Design design = design(data);
        // The method exact gives another's fit, which may be named too.
        Map<String, Attempt> attempts = new LinkedHashMap<>();
        chosen.stream()
                .map(method -> attempt(method, design, true))
                .forEach(attempt -> attempts.putIfAbsent(attempt.method(), attempt));
        return List.copyOf(attempts.values());
    }

    private Attempt attempt(Estimator method, Design design, boolean named) {
        try {
            Optional<String> refusal = Refusals.of(method, design);
            if (refusal.isPresent()) {
                return new Attempt.Refused(method.name(), refusal.get());
            }
            if (!named && method.isSlow(design)) {
                return new Attempt.Refused(
                        method.name(), "it may take minutes on a model of this size, so it runs only if named");
            }
            LOG.debug("Fitting by {}", method.name());
            long start = System.nanoTime();
            Fit fit = fit(method, design);
            return new Attempt.Fitted(fit, Duration.ofNanos(System.nanoTime() - start));
        } catch (InputException failure) {
            return new Attempt.Refused(method.name(), String.valueOf(failure.getMessage()));
        } catch (CancellationException interrupted) {
            throw interrupted;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
            // One faulty plugin must not cost the other methods' results.
            LOG.debug("The method {} failed", method.name(), fault);
            return Attempt.Refused.byFault(method.name(), Faults.describe(fault));
        }
    }

    private Fit fit(Estimator method, Design design) {
        Fit plain = Overdispersion.warned(method.fit(design, settings), design);
        Fit fit = FewGroups.warning(design, plain)
                .map(warning -> plain.toBuilder().warning(warning).build())
                .orElse(plain);
        return familyGiven || !isBinary(design.response())
                ? fit
                : fit.toBuilder()
                        .warning(new Warning(
                                "binary-response",
                                "The response '" + design.response().label()
                                        + "' is 0 or 1 in every row, and was fitted as "
                                        + "Gaussian because no family was given. Choose the binomial family, "
                                        + "or name the gaussian one if you mean it."))
                        .build();
    }

    private static boolean isBinary(Response response) {
        Column column = response.columns().get(0);
        return column.isNumeric() && Arrays.stream(column.numbers()).allMatch(value -> value == 0 || value == 1);
    }

    private List<Estimator> named(List<String> methods) {
        return methods.stream().distinct().map(services.estimators()::named).toList();
    }

    private void checkOptions(List<Estimator> methods) {
        Options.check(settings, specification.model(), methods);
    }

    private Analysis with(ModelSpecification changed) {
        return new Analysis(services, changed, familyGiven, estimator, settings);
    }

    private Analysis with(Declarations changed) {
        return with(specification.withDeclarations(changed));
    }

    private Analysis with(Settings changed) {
        return new Analysis(services, specification, familyGiven, estimator, changed);
    }

    @Override
    public String toString() {
        return "Analysis of " + specification.formula() + ", family "
                + specification.model().name() + ", by "
                + (estimator == null ? "the default method" : estimator.name())
                + (specification.weights() == null ? "" : ", weighted by " + specification.weights())
                + (settings.options().isEmpty() ? "" : ", with the options " + settings.options());
    }

    private Object writeReplace() {
        return new Portable(specification, familyGiven, estimator == null ? null : estimator.name(), settings);
    }

    private record Portable(
            ModelSpecification specification,
            boolean familyGiven,
            @Nullable String method,
            Settings settings) implements Serializable {
        private Object readResolve() {
            Services services = Services.installed();
            return new Analysis(
                    services,
                    specification,
                    familyGiven,
                    method == null ? null : services.estimators().named(method),
                    settings);
        }
    }
}
