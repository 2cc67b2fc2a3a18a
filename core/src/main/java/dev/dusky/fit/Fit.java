package dev.dusky.fit;

import dev.dusky.InputException;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Recipe;
import dev.dusky.internal.Names;
import dev.dusky.internal.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fitted model. Immutable; every array returned is a copy. Check {@link #converged} before using the estimates. */
public final class Fit {
    private final String method;
    private final Recipe recipe;
    private final EffectsDistribution effectsDistribution;
    private final List<String> notes;
    private final int observations;
    private final int droppedRows;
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

    private Fit(Builder builder) {
        Design design = builder.design;
        method = builder.method;
        recipe = design.recipe();
        effectsDistribution = design.effectsDistribution();
        notes = List.copyOf(builder.notes);
        jointCovariance = builder.jointCovariance;
        tables = Collections.unmodifiableMap(new LinkedHashMap<>(builder.tables));
        capabilities = Map.copyOf(builder.capabilities);
        observations = design.rowCount();
        droppedRows = design.droppedRows();
        parameterCount = design.fixedNames().size()
                + design.likelihood().parameters().size()
                + design.randomTerms().stream()
                        .mapToInt(term -> term.covariance().parameters().size())
                        .sum()
                + (effectsDistribution.kind() == EffectsDistribution.Kind.MIXTURE
                                || effectsDistribution.toString().equals("t")
                        ? 1
                        : 0);
        converged = builder.converged;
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
    }

    /** Starts a result; for estimators. Until told otherwise it has converged and is on the conditional link scale. */
    public static Builder builder(String method, Design design) {
        return new Builder(method, design);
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

    /** What the method assumed beyond the model, such as its priors, in sentences. */
    public List<String> notes() {
        return notes;
    }

    /** The number of rows used. */
    public int observations() {
        return observations;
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

    /** The fixed effects, after any thresholds. */
    public List<Estimate> fixedEffects() {
        return fixedEffects;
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
                .orElseThrow(() -> new InputException(Names.unknown(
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
     * empty where the method gives none.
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

    /** The estimated multiplier of the variance function, such as the residual variance; empty if it is fixed. */
    public OptionalDouble dispersion() {
        return dispersion;
    }

    /** Other numbers of the model or the method, by name. */
    public Map<String, Double> parameters() {
        return parameters;
    }

    public List<Warning> warnings() {
        return warnings;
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

    /** Collects a fit's parts. It refuses estimates that are not finite. */
    public static final class Builder {
        private final String method;
        private final Design design;
        private final List<RandomEffects> randomEffects = new ArrayList<>();
        private final Map<String, Double> parameters = new LinkedHashMap<>();
        private final List<Warning> warnings;
        private final Map<String, Table> tables = new LinkedHashMap<>();
        private final Map<Class<? extends Capability>, Capability> capabilities = new HashMap<>();
        private double @Nullable [][] jointCovariance;
        private final List<String> notes = new ArrayList<>();
        private boolean converged = true;
        private int iterations;
        private EffectScale scale = EffectScale.CONDITIONAL_LINK;
        private OptionalDouble logLikelihood = OptionalDouble.empty();
        private boolean restricted;
        private List<String> names = List.of();
        private double[] estimates = {};
        private double @Nullable [][] fixedCovariance;
        private OptionalDouble dispersion = OptionalDouble.empty();

        private Builder(String method, Design design) {
            this.method = method;
            this.design = design;
            warnings = new ArrayList<>(design.warnings());
        }

        /** Marks the fit as unfinished, and adds a {@code not-converged} warning with the cause. */
        public Builder notConverged(String cause) {
            converged = false;
            return warning(new Warning(
                    "not-converged", "The fit did not converge: " + cause + ". The estimates are its last state."));
        }

        public Builder iterations(int count) {
            iterations = count;
            return this;
        }

        public Builder scale(EffectScale value) {
            scale = value;
            return this;
        }

        public Builder logLikelihood(double value) {
            logLikelihood = OptionalDouble.of(value);
            return this;
        }

        public Builder restrictedLogLikelihood(double value) {
            restricted = true;
            return logLikelihood(value);
        }

        /** Sets the fixed effects, and their covariance if there is one. */
        public Builder fixedEffects(List<String> effectNames, double[] values, double @Nullable [][] covariance) {
            names = List.copyOf(effectNames);
            estimates = checkedCopy("fixed effects", new double[][] {values}, 1, names.size())[0];
            fixedCovariance = covariance == null
                    ? null
                    : checkedCopy("fixed effects' covariance", covariance, names.size(), names.size());
            return this;
        }

        public Builder jointCovariance(double[][] covariance) {
            jointCovariance = checkedCopy("joint covariance", covariance, covariance.length, covariance.length);
            return this;
        }

        public Builder table(String name, Table table) {
            tables.put(name, table);
            return this;
        }

        /** Adds a capability, which must be safe for use by several threads. */
        public <T extends Capability> Builder capability(Class<T> type, T capability) {
            capabilities.put(type, capability);
            return this;
        }

        /** Adds the next random term. */
        public Builder randomEffects(RandomEffects term) {
            randomEffects.add(term);
            return this;
        }

        public Builder dispersion(double value) {
            dispersion = OptionalDouble.of(value);
            return this;
        }

        public Builder parameter(String name, double value) {
            parameters.put(name, value);
            return this;
        }

        public Builder warning(Warning warning) {
            warnings.add(warning);
            return this;
        }

        public Builder note(String sentence) {
            notes.add(sentence);
            return this;
        }

        public Fit build() {
            return new Fit(this);
        }

        private OptionalDouble standardError(int effect) {
            return fixedCovariance == null || fixedCovariance[effect][effect] < 0
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(Math.sqrt(fixedCovariance[effect][effect]));
        }
    }
}
