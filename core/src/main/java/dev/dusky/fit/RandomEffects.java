package dev.dusky.fit;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fitted covariance and predicted effects of one random term. Immutable; every array returned is a copy. */
public final class RandomEffects {
    private final String group;
    private final String structure;
    private final List<String> terms;
    private final List<String> levels;
    private final int[] rowCounts;
    private final boolean onMeanScale;
    private final double[][] covariance;
    private final double @Nullable [][] covarianceErrors;
    private final double[][] predictions;
    private final double[][] conditionalDeviations;
    private final List<Estimate> parameters;
    private final BitSet representatives;

    private RandomEffects(Builder builder) {
        group = builder.group;
        structure = builder.structure;
        terms = builder.terms;
        levels = builder.levels;
        rowCounts = builder.rowCounts;
        onMeanScale = builder.onMeanScale;
        covariance = builder.covariance;
        covarianceErrors = builder.covarianceErrors;
        predictions = builder.predictions;
        conditionalDeviations = builder.conditionalDeviations;
        parameters = List.copyOf(builder.parameters);
        representatives = builder.representatives != null
                ? builder.representatives
                : Representatives.of(covariance, !parameters.isEmpty());
    }

    /**
     * Starts the result for a term; for estimators.
     *
     * @param predictions by level and then coefficient, as are the conditional standard deviations
     */
    public static Builder builder(
            RandomTerm term, double[][] covariance, double[][] predictions, double[][] conditionalDeviations) {
        int[] counts = new int[term.levels().size()];
        for (int level : term.levelOfRows()) {
            counts[level]++;
        }
        Builder builder = builder(term.group(), term.structure(), term.columnNames(), term.levels(), counts);
        builder.representatives = Representatives.of(term);
        return builder.estimates(covariance, predictions, conditionalDeviations);
    }

    /** Starts the result for a term that has no design, with every estimate zero; for opening a saved fit. */
    public static Builder builder(
            String group, String structure, List<String> terms, List<String> levels, int[] rowCounts) {
        return new Builder(group, structure, terms, levels, rowCounts);
    }

    /** The name of the grouping factor. */
    public String group() {
        return group;
    }

    /** The name of the covariance structure. */
    public String structure() {
        return structure;
    }

    /** The names of one level's coefficients. */
    public List<String> terms() {
        return terms;
    }

    public List<String> levels() {
        return levels;
    }

    /** Whether the effects add to the mean and not to the link. The variance is then an average over the rows. */
    public boolean isOnMeanScale() {
        return onMeanScale;
    }

    /** The number of rows in each level. */
    public int[] rowCounts() {
        return rowCounts.clone();
    }

    /**
     * The covariance of one level's coefficients. Under t effects it is their scale matrix, and under a mixture their
     * covariance within a component.
     */
    public double[][] covariance() {
        return Vectors.copy(covariance);
    }

    /** The standard error of each entry of the covariance. Empty on the boundary, and where the method has none. */
    public Optional<double[][]> covarianceStandardErrors() {
        return Optional.ofNullable(covarianceErrors).map(Vectors::copy);
    }

    /** The predicted effects, by level and then coefficient. */
    public double[][] predictions() {
        return Vectors.copy(predictions);
    }

    /** The standard deviations of the effects given the data and the estimates, by level and then coefficient. */
    public double[][] conditionalStandardDeviations() {
        return Vectors.copy(conditionalDeviations);
    }

    /** The structure's own numbers, such as an autocorrelation. */
    public List<Estimate> parameters() {
        return parameters;
    }

    /**
     * Whether an entry of the covariance stands for itself and those that the structure ties to it: each variance that
     * is estimated, and one pair of coefficients for each correlation that is.
     */
    public boolean isRepresentative(int coefficient, int other) {
        return representatives.get(Representatives.bit(coefficient, other));
    }

    /** Whether the structure gives several coefficients one variance, for which the first's stands. */
    public boolean hasCommonVariance() {
        return terms.size() > 1 && IntStream.range(1, terms.size()).noneMatch(c -> isRepresentative(c, c));
    }

    /** One entry of the covariance, with no copy of the rest. */
    Estimate entry(String name, int row, int column) {
        return new Estimate(
                name,
                covariance[row][column],
                covarianceErrors == null ? OptionalDouble.empty() : OptionalDouble.of(covarianceErrors[row][column]));
    }

    /** Collects the optional parts. */
    public static final class Builder {
        private final String group;
        private final String structure;
        private final List<String> terms;
        private final List<String> levels;
        private final int[] rowCounts;
        private double[][] covariance;
        private double[][] predictions;
        private double[][] conditionalDeviations;
        private final List<Estimate> parameters = new ArrayList<>();
        private double @Nullable [][] covarianceErrors;
        private boolean onMeanScale;
        private @Nullable BitSet representatives;

        private Builder(String group, String structure, List<String> terms, List<String> levels, int[] rowCounts) {
            this.group = group;
            this.structure = structure;
            this.terms = List.copyOf(terms);
            this.levels = List.copyOf(levels);
            this.rowCounts = Arrays.copyOf(rowCounts, levels.size());
            covariance = new double[terms.size()][terms.size()];
            predictions = new double[levels.size()][terms.size()];
            conditionalDeviations = predictions;
        }

        /** Sets the covariance, and by level and then coefficient the predictions and their standard deviations. */
        public Builder estimates(double[][] ofLevel, double[][] predicted, double[][] deviations) {
            covariance = Fit.checkedCopy("covariance", ofLevel, terms.size(), terms.size());
            predictions = Fit.checkedCopy("predictions", predicted, levels.size(), terms.size());
            conditionalDeviations = Fit.checkedCopy("conditional deviations", deviations, levels.size(), terms.size());
            return this;
        }

        public Builder covarianceStandardErrors(double[][] errors) {
            covarianceErrors = Fit.checkedCopy("standard errors", errors, covariance.length, covariance.length);
            return this;
        }

        public Builder parameters(List<Estimate> values) {
            parameters.addAll(values);
            return this;
        }

        /**
         * Sets the entries that are {@linkplain RandomEffects#isRepresentative representative}, each as two positions.
         */
        public Builder representatives(List<int[]> entries) {
            BitSet bits = new BitSet();
            for (int[] entry : entries) {
                if (entry.length != 2 || Arrays.stream(entry).anyMatch(c -> c < 0 || c >= terms.size())) {
                    throw new IllegalArgumentException("the covariance has no entry " + Arrays.toString(entry) + ".");
                }
                bits.set(Representatives.bit(entry[0], entry[1]));
            }
            representatives = bits;
            return this;
        }

        /** Says that the effects add to the mean. */
        public Builder onMeanScale() {
            onMeanScale = true;
            return this;
        }

        public RandomEffects build() {
            return new RandomEffects(this);
        }
    }
}
