package dev.dusky.fit;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.design.Recipe;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.CovarianceMeaning;
import dev.dusky.internal.designs.DesignNotes;
import dev.dusky.internal.fits.Fingerprint;
import dev.dusky.internal.fits.WholeFit;
import dev.dusky.internal.resources.Lazy;
import dev.dusky.internal.text.Names;
import dev.dusky.spi.Settings;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fitted model. Immutable; every array returned is a copy. Check {@link #converged} before using the estimates. */
public final class Fit {
    private final String method;
    private final Recipe recipe;
    private final @Nullable Design design;
    private final Settings settings;
    private final Supplier<Provenance> provenance;
    private final OptionalDouble dispersionError;
    private final EffectsDistribution effectsDistribution;
    private final List<String> notes;
    private final int observations;
    private final int droppedRows;
    private final OptionalInt events;
    private final int parameterCount;
    private final boolean converged;
    private final int iterations;
    private final EffectScale scale;
    private final OptionalDouble logLikelihood;
    private final boolean restricted;
    private final List<Estimate> fixedEffects;
    private final double @Nullable [][] fixedCovariance;
    private final double @Nullable [][] jointCovariance;
    private final Map<String, Table> tables;
    private final Map<Class<? extends Capability>, Capability> capabilities;
    private final List<RandomEffects> randomEffects;
    private final OptionalDouble dispersion;
    private final Map<String, Double> parameters;
    private final List<Warning> warnings;
    private final List<String> categories;
    private final List<String> familyNumbers;
    private final @Nullable RawParameters raw;
    private final Supplier<List<ParameterEstimate>> estimates;

    Fit(FitBuilder builder) {
        method = builder.method;
        recipe = builder.recipe;
        design = builder.design;
        settings = builder.settings;
        provenance = builder.provenance;
        effectsDistribution = builder.effectsDistribution;
        notes = List.copyOf(builder.notes);
        jointCovariance = builder.jointCovariance;
        tables = Collections.unmodifiableMap(new LinkedHashMap<>(builder.tables));
        capabilities = Map.copyOf(builder.capabilities);
        observations = builder.observations;
        droppedRows = builder.droppedRows;
        events = builder.events;
        parameterCount = builder.parameterCount;
        dispersionError = builder.dispersionError;
        converged =
                builder.warnings.stream().noneMatch(warning -> warning.code().equals("not-converged"));
        iterations = builder.iterations;
        scale = builder.scale;
        logLikelihood = builder.logLikelihood;
        restricted = builder.restricted;
        fixedCovariance = builder.fixedCovariance;
        fixedEffects = IntStream.range(0, builder.names.size())
                .mapToObj(j -> new Estimate(builder.names.get(j), builder.estimates[j], builder.standardError(j)))
                .toList();
        randomEffects = List.copyOf(builder.randomEffects);
        dispersion = builder.dispersion;
        parameters = Collections.unmodifiableMap(new LinkedHashMap<>(builder.parameters));
        warnings = List.copyOf(builder.warnings);
        categories = builder.categories;
        familyNumbers = builder.familyNumbers;
        raw = builder.raw;
        estimates = new Lazy<>(() -> ParameterEstimate.of(WholeFit.of(this), familyNumbers));
    }

    /** Starts a result; for estimators. Until told otherwise it has converged and is on the conditional link scale. */
    public static FitBuilder builder(String method, Design design, Settings settings) {
        EffectsDistribution effects = design.effectsDistribution();
        int count = design.fixedNames().size()
                + design.likelihood().parameters().size()
                + design.randomTerms().stream()
                        .mapToInt(term -> term.covariance().parameters().size())
                        .sum()
                + effects.parameters().size()
                + ResidualDesign.extraParameters(design);
        FitBuilder builder = new FitBuilder(
                        method,
                        design.recipe(),
                        effects,
                        design,
                        settings,
                        new Lazy<>(() -> Fingerprint.provenance(design, settings)))
                .counts(design.rowCount(), design.droppedRows(), count)
                .family(design.likelihood().categories(), Naming.ofFamily(design.likelihood()));
        design.likelihood().events().ifPresent(builder::events);
        design.warnings().forEach(builder::warning);
        DesignNotes.of(design).forEach(builder::note);
        return builder;
    }

    /** Starts a result that has no data; for opening a saved fit. */
    public static FitBuilder restore(String method, Recipe recipe, EffectsDistribution effects, Provenance provenance) {
        FitBuilder builder = new FitBuilder(
                method,
                recipe,
                effects,
                null,
                Settings.defaults().withSeed(provenance.seed()).withOptions(provenance.options()),
                () -> provenance);
        // A file need not hold this note.
        CovarianceMeaning.notes(effects).forEach(builder::note);
        return builder;
    }

    /** Starts a result that has all of this one's parts, so that more can be added. */
    public FitBuilder toBuilder() {
        Fit whole = WholeFit.of(this);
        return new FitBuilder(whole, provenance, whole.capabilities).family(categories, familyNumbers);
    }

    /** What was fitted; empty for a fit that was opened from a file. */
    public Optional<Design> design() {
        return Optional.ofNullable(design);
    }

    /** The options, seed and threads with which it was fitted. */
    public Settings settings() {
        return settings;
    }

    public Provenance provenance() {
        return provenance.get();
    }

    /** The number of fixed effects and of parameters of the model, the covariances and the effects' distribution. */
    public int parameterCount() {
        return parameterCount;
    }

    public String method() {
        return method;
    }

    /** The formula, with what it learned from the data. */
    public Recipe recipe() {
        return recipe;
    }

    public String formula() {
        return recipe.formula();
    }

    public String family() {
        return recipe.model().name();
    }

    public String link() {
        return recipe.link();
    }

    public EffectsDistribution effectsDistribution() {
        return effectsDistribution;
    }

    /**
     * What a reader needs to know of what was fitted, in sentences: which level is success, for example, or the
     * method's priors.
     */
    public List<String> notes() {
        return notes;
    }

    /** The number of rows used. */
    public int observations() {
        return observations;
    }

    /** The number of those rows that end in an event, whatever their weights; empty but for survival times. */
    public OptionalInt events() {
        return events;
    }

    /** The number of rows left out for a missing value or a weight of zero. */
    public int droppedRows() {
        return droppedRows;
    }

    /** Whether the estimates are final. If not, they are the last state, and a warning gives the cause. */
    public boolean converged() {
        return converged;
    }

    public int iterations() {
        return iterations;
    }

    /** What the fixed effects measure. */
    public EffectScale scale() {
        return scale;
    }

    /** The maximised log-likelihood with every constant in it; empty if the method has none. */
    public OptionalDouble logLikelihood() {
        return logLikelihood;
    }

    /** Whether the log-likelihood is the restricted one, which compares only fits with the same fixed effects. */
    public boolean isRestricted() {
        return restricted;
    }

    /** Akaike's criterion, counting the fixed effects and the parameters of the model and the covariances. */
    public OptionalDouble aic() {
        return penalisedDeviance(2);
    }

    /** Schwarz's criterion, with the number of rows as the sample size. */
    public OptionalDouble bic() {
        return penalisedDeviance(Math.log(observations));
    }

    /**
     * Every number of the fit in one list, by kind in the order of {@link ParameterKey.Kind}. With one predictor it
     * begins with the rows of {@link #jointCovariance}; with several, the further ones' coefficients come first.
     */
    public List<ParameterEstimate> estimates() {
        return estimates.get();
    }

    /** One of {@link #estimates}; empty if the fit has no such number. */
    public Optional<ParameterEstimate> estimate(ParameterKey key) {
        return estimates().stream()
                .filter(estimate -> estimate.key().equals(key))
                .findFirst();
    }

    /** The vector that the method solved for; empty if its estimates are not one point of the likelihood. */
    public Optional<RawParameters> rawParameters() {
        return Optional.ofNullable(raw);
    }

    /** The response's categories, from lowest to highest, if the model has thresholds between them. */
    public List<String> categories() {
        return categories;
    }

    /** The fixed effects, after any thresholds. */
    public List<Estimate> fixedEffects() {
        return fixedEffects;
    }

    /** Those of one predictor; none if the model lacks it. */
    public List<Estimate> fixedEffects(Predictor predictor) {
        return part(predictor).map(Fit::fixedEffects).orElse(List.of());
    }

    private Optional<Fit> part(Predictor predictor) {
        return predictor == Predictor.MEAN
                ? Optional.of(this)
                : Optional.ofNullable(WholeFit.parts(this).get(predictor));
    }

    /**
     * The fixed effect of that name.
     *
     * @throws InputException if there is none
     */
    public Estimate fixedEffect(String name) {
        return fixedEffects.stream()
                .filter(effect -> effect.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Code.SETTING,
                        Names.unknown(
                                "fixed effect",
                                name,
                                fixedEffects.stream().map(Estimate::name).toList())));
    }

    /** The covariance of {@link #fixedEffects}; empty where the information does not give one. */
    public Optional<double[][]> fixedCovariance() {
        return Optional.ofNullable(fixedCovariance).map(Vectors::copy);
    }

    /**
     * The covariance of the fixed effects together with the lower triangle, by rows, of each random term's covariance;
     * empty where the method gives none. The family's own numbers follow if the mean response depends on them, and then
     * any that are estimated of the effects' distribution.
     */
    public Optional<double[][]> jointCovariance() {
        return Optional.ofNullable(jointCovariance).map(Vectors::copy);
    }

    /** Further results of this method, by name. */
    public Map<String, Table> tables() {
        return tables;
    }

    /** Something that only some fits can do; empty if this one cannot. */
    public <T extends Capability> Optional<T> capability(Class<T> type) {
        return Optional.ofNullable(capabilities.get(type)).map(type::cast);
    }

    /** One entry for each random term, in the formula's order. */
    public List<RandomEffects> randomEffects() {
        return randomEffects;
    }

    /** Those of one predictor; none if the model lacks it. */
    public List<RandomEffects> randomEffects(Predictor predictor) {
        return part(predictor).map(Fit::randomEffects).orElse(List.of());
    }

    /** The estimated multiplier of the variance function, such as the residual variance; empty if it is fixed. */
    public OptionalDouble dispersion() {
        return dispersion;
    }

    public OptionalDouble dispersionStandardError() {
        return dispersionError;
    }

    /** Other numbers of the model or the method, by name. */
    public Map<String, Double> parameters() {
        return parameters;
    }

    public List<Warning> warnings() {
        return warnings;
    }

    /** The model, its first estimates and its warnings, for people. The module dusky-report has the full summary. */
    @Override
    public String toString() {
        return FitText.of(this);
    }

    private OptionalDouble penalisedDeviance(double penalty) {
        return logLikelihood.stream()
                .map(value -> penalty * parameterCount - 2 * value)
                .findFirst();
    }

    static double[][] checkedCopy(String what, double[][] matrix, int rows, int columns) {
        if (matrix.length != rows) {
            throw new IllegalArgumentException("The " + what + " must have " + rows + " rows.");
        }
        for (double[] row : matrix) {
            boolean valid = row.length == columns;
            for (double value : row) {
                valid &= Double.isFinite(value);
            }
            if (!valid) {
                throw new IllegalArgumentException(
                        "Each row of the " + what + " must be " + columns + " finite numbers.");
            }
        }
        return Vectors.copy(matrix);
    }
}
