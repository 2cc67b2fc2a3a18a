package dev.dusky.fit;

import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Recipe;
import dev.dusky.internal.fits.Thresholds;
import dev.dusky.spi.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects a fit's parts; {@link Fit#builder} starts one. It refuses estimates that are not finite. */
public final class FitBuilder {
    String method;
    final Recipe recipe;
    final EffectsDistribution effectsDistribution;
    final @Nullable Design design;
    final Settings settings;
    final Supplier<Provenance> provenance;
    final List<RandomEffects> randomEffects = new ArrayList<>();
    final Map<String, Double> parameters = new LinkedHashMap<>();
    final List<Warning> warnings = new ArrayList<>();
    final Map<String, Table> tables = new LinkedHashMap<>();
    final Map<Class<? extends Capability>, Capability> capabilities = new HashMap<>();
    double @Nullable [][] jointCovariance;
    final Set<String> notes = new LinkedHashSet<>();
    int observations;
    int droppedRows;
    OptionalInt events = OptionalInt.empty();
    int parameterCount;
    OptionalDouble dispersionError = OptionalDouble.empty();
    int iterations;
    EffectScale scale = EffectScale.CONDITIONAL_LINK;
    OptionalDouble logLikelihood = OptionalDouble.empty();
    boolean restricted;
    List<String> names = List.of();
    double[] estimates = {};
    double @Nullable [][] fixedCovariance;
    OptionalDouble dispersion = OptionalDouble.empty();
    List<String> categories = List.of();
    List<String> familyNumbers = List.of();

    @Nullable
    RawParameters raw;

    FitBuilder(
            String method,
            Recipe recipe,
            EffectsDistribution effects,
            @Nullable Design design,
            Settings settings,
            Supplier<Provenance> provenance) {
        this.method = method;
        this.recipe = recipe;
        this.effectsDistribution = effects;
        this.design = design;
        this.settings = settings;
        this.provenance = provenance;
    }

    FitBuilder(Fit fit, Supplier<Provenance> provenance, Map<Class<? extends Capability>, Capability> capabilities) {
        this(
                fit.method(),
                fit.recipe(),
                fit.effectsDistribution(),
                fit.design().orElse(null),
                fit.settings(),
                provenance);
        this.capabilities.putAll(capabilities);
        randomEffects.addAll(fit.randomEffects());
        parameters.putAll(fit.parameters());
        warnings.addAll(fit.warnings());
        tables.putAll(fit.tables());
        notes.addAll(fit.notes());
        jointCovariance = fit.jointCovariance().orElse(null);
        observations = fit.observations();
        droppedRows = fit.droppedRows();
        events = fit.events();
        parameterCount = fit.parameterCount();
        dispersionError = fit.dispersionStandardError();
        iterations = fit.iterations();
        scale = fit.scale();
        logLikelihood = fit.logLikelihood();
        restricted = fit.isRestricted();
        names = fit.fixedEffects().stream().map(Estimate::name).toList();
        estimates = fit.fixedEffects().stream().mapToDouble(Estimate::estimate).toArray();
        fixedCovariance = fit.fixedCovariance().orElse(null);
        dispersion = fit.dispersion();
        raw = fit.rawParameters().orElse(null);
    }

    /** Renames the method, as an estimator that builds on another's fit must. */
    public FitBuilder method(String name) {
        method = name;
        return this;
    }

    /**
     * Sets what the family says of the response, which otherwise comes from the design.
     *
     * @param numbers the names of those {@link Fit#parameters} that are the family's own
     */
    public FitBuilder family(List<String> orderedCategories, List<String> numbers) {
        categories = List.copyOf(orderedCategories);
        familyNumbers = List.copyOf(numbers);
        return this;
    }

    public FitBuilder rawParameters(RawParameters parameters) {
        raw = parameters;
        return this;
    }

    /** Sets the numbers of rows used, rows dropped and parameters, which otherwise come from the design. */
    public FitBuilder counts(int used, int dropped, int estimated) {
        observations = used;
        droppedRows = dropped;
        parameterCount = estimated;
        return this;
    }

    /** Sets the number of events, which otherwise comes from the design. */
    public FitBuilder events(int count) {
        events = OptionalInt.of(count);
        return this;
    }

    public FitBuilder dispersionStandardError(double value) {
        dispersionError = OptionalDouble.of(value);
        return this;
    }

    /** Marks the fit as unfinished, and adds a {@code not-converged} warning with the cause. */
    public FitBuilder notConverged(String cause) {

        return warning(new Warning(
                "not-converged", "The fit did not converge: " + cause + ". The estimates are its last state."));
    }

    public FitBuilder iterations(int count) {
        iterations = count;
        return this;
    }

    public FitBuilder scale(EffectScale value) {
        scale = value;
        return this;
    }

    public FitBuilder logLikelihood(double value) {
        logLikelihood = OptionalDouble.of(value);
        return this;
    }

    public FitBuilder restrictedLogLikelihood(double value) {
        restricted = true;
        return logLikelihood(value);
    }

    /** Sets the fixed effects, and their covariance if there is one. */
    public FitBuilder fixedEffects(List<String> effectNames, double[] values, double @Nullable [][] covariance) {
        names = List.copyOf(effectNames);
        estimates = Fit.checkedCopy("fixed effects", new double[][] {values}, 1, names.size())[0];
        fixedCovariance = covariance == null
                ? null
                : Fit.checkedCopy("fixed effects' covariance", covariance, names.size(), names.size());
        return this;
    }

    public FitBuilder jointCovariance(double[][] covariance) {
        jointCovariance = Fit.checkedCopy("joint covariance", covariance, covariance.length, covariance.length);
        return this;
    }

    public FitBuilder table(String name, Table table) {
        tables.put(name, table);
        return this;
    }

    /** Adds a capability, which must be safe for use by several threads. */
    public <T extends Capability> FitBuilder capability(Class<T> type, T capability) {
        capabilities.put(type, capability);
        return this;
    }

    /** Adds the next random term. */
    public FitBuilder randomEffects(RandomEffects term) {
        randomEffects.add(term);
        return this;
    }

    public FitBuilder dispersion(double value) {
        dispersion = OptionalDouble.of(value);
        return this;
    }

    public FitBuilder parameter(String name, double value) {
        parameters.put(name, value);
        return this;
    }

    public FitBuilder warning(Warning warning) {
        warnings.add(warning);
        return this;
    }

    /** Adds a note, unless the fit has it already. */
    public FitBuilder note(String sentence) {
        notes.add(sentence);
        return this;
    }

    public Fit build() {
        Fit fit = new Fit(this);
        if (!recipe.predictors().isEmpty()) {
            return PredictorViews.of(fit, fit.toBuilder());
        }
        // Made here, so that every method's fit has it, and it follows any change in the estimates.
        return Thresholds.table(fit)
                .map(thresholds -> new Fit(table("thresholds", thresholds)))
                .orElse(fit);
    }

    OptionalDouble standardError(int effect) {
        return fixedCovariance == null || fixedCovariance[effect][effect] < 0
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.sqrt(fixedCovariance[effect][effect]));
    }
}
