package dev.dusky.formula;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Feature;
import dev.dusky.design.RandomTerm;
import dev.dusky.design.Recipe;
import dev.dusky.design.Response;
import dev.dusky.fit.Warning;
import dev.dusky.internal.arrays.MatrixColumn;
import dev.dusky.internal.designs.DesignNotes;
import dev.dusky.internal.predictors.PredictorColumns;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.internal.providers.Registry;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Settings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The one implementation of {@link Design}. */
record EvaluatedDesign(
        Recipe recipe,
        Origin origin,
        int[] usedRows,
        Response response,
        Likelihood likelihood,
        List<MatrixColumn> fixed,
        double[] offset,
        List<RandomTerm> randomTerms,
        EffectsDistribution effectsDistribution,
        List<Warning> warnings,
        Optional<ResidualDesign> residual)
        implements Design, DesignNotes.Source, Serializable {
    /**
     * What a design is made from. It goes to another JVM in the design's place, so that providers need not be
     * serializable.
     *
     * @param responses what replaced the data's own; empty if nothing did
     * @param untabulated whether each row is repeated as often as its weight says
     */
    record Origin(
            ModelSpecification specification,
            Table source,
            Settings settings,
            List<Column> responses,
            boolean untabulated)
            implements Serializable {
        Origin(ModelSpecification specification, Table source, Settings settings, List<Column> responses) {
            this(specification, source, settings, responses, false);
        }

        private Object readResolve() {
            Design built = DesignBuilder.build(
                    specification, source, new Registry<>("covariance structure", Dusky.structures()), settings);
            Design design = untabulated ? Untabulated.repeat((EvaluatedDesign) built) : built;
            return responses.isEmpty() ? design : design.withResponses(responses);
        }
    }

    @Override
    public Table data() {
        return !origin.untabulated && droppedRows() == 0 ? origin.source : origin.source.select(usedRows);
    }

    @Override
    public Design withResponses(List<Column> columns) {
        if (columns.size() != response.columns().size()
                || columns.stream()
                        .anyMatch(column -> column.size() != rowCount()
                                || IntStream.range(0, rowCount()).anyMatch(column::isMissing))) {
            throw new InputException(
                    Code.DATA,
                    "The response " + response.label() + " needs "
                            + response.columns().size() + " columns of " + rowCount() + " values.");
        }
        Response other = new EvaluatedResponse(
                response.label(),
                response.wrapper(),
                columns.stream()
                        .map(column -> column.isNumeric() ? column : column.asFactor())
                        .toList(),
                response.weights(),
                response.strata(),
                ((EvaluatedResponse) response).rowNumbers());
        return new EvaluatedDesign(
                recipe,
                new Origin(
                        origin.specification, origin.source, origin.settings, List.copyOf(columns), origin.untabulated),
                usedRows,
                other,
                PredictorsLikelihood.bind(model(), other, link(), origin.settings, PredictorColumns.of(likelihood)),
                fixed,
                offset,
                randomTerms,
                effectsDistribution,
                warnings,
                residual);
    }

    @Override
    public List<String> notes() {
        return residual.map(ResidualDesign::notes).orElse(List.of());
    }

    @Override
    public Set<Feature> features() {
        Set<Feature> features = new LinkedHashSet<>(Design.super.features());
        if (residual.isPresent()) {
            features.add(ResidualDesign.STRUCTURE);
        }
        if (LearnedRecipe.of(recipe).noResidual()) {
            features.add(ResidualDesign.NO_RESIDUAL);
        }
        return Collections.unmodifiableSet(features);
    }

    @Override
    public int rowCount() {
        return usedRows.length;
    }

    @Override
    public int droppedRows() {
        return origin.source.rowCount()
                - (origin.untabulated ? (int) Arrays.stream(usedRows).distinct().count() : usedRows.length);
    }

    @Override
    public double[][] fixedColumns() {
        return MatrixColumn.toArrays(fixed);
    }

    @Override
    public double[] offset() {
        return offset.clone();
    }

    private Object writeReplace() {
        return origin;
    }
}
