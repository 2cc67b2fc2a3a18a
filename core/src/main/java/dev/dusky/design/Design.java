package dev.dusky.design;

import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A model ready to be fitted: the predictor is X beta + Z b + offset, on the rows that have no missing value.
 * Immutable; every array returned is a copy.
 */
public interface Design {
    /** The formula, with what it learned from these data. */
    Recipe recipe();

    default Model model() {
        return recipe().model();
    }

    default String link() {
        return recipe().link();
    }

    /** The table's rows that are in use. */
    Table data();

    Response response();

    Likelihood likelihood();

    /**
     * This design with other values in its response's columns, such as simulated ones. {@link #data} stays as it is.
     */
    Design withResponses(List<Column> columns);

    /** The number of rows in use. */
    int rowCount();

    /** The number of rows left out for a missing value or a weight of zero. */
    int droppedRows();

    /** The names of X's columns, as R gives them. */
    default List<String> fixedNames() {
        return recipe().fixedNames();
    }

    /** X, by column and then row. It has full column rank. */
    double[][] fixedColumns();

    /** The sum of the formula's offsets. */
    double[] offset();

    /** The random terms, in the formula's order, and then those of any further {@linkplain Predictor predictors}. */
    List<RandomTerm> randomTerms();

    EffectsDistribution effectsDistribution();

    /** What a method must support to be given this design. */
    default Set<Feature> features() {
        Set<Feature> features = new LinkedHashSet<>(likelihood().features());
        if (effectsDistribution().kind() != EffectsDistribution.Kind.NORMAL) {
            features.add(Feature.NON_NORMAL_EFFECTS);
        }
        if (effectsDistribution().kind() == EffectsDistribution.Kind.PER_LEVEL) {
            features.add(Feature.PER_LEVEL_EFFECTS);
        }
        for (RandomTerm term : randomTerms()) {
            term.relationship().ifPresent(related -> features.add(Feature.RELATED_LEVELS));
            features.addAll(term.covariance().features());
            if (term.predictor() != Predictor.MEAN) {
                features.add(PredictorsLikelihood.RANDOM_TERMS);
            }
        }
        return Collections.unmodifiableSet(features);
    }

    /** What the user should know about the design; every fit of it repeats these. */
    List<Warning> warnings();
}
