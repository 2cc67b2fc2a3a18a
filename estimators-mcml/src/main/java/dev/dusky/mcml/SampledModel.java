package dev.dusky.mcml;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.design.EffectsDistribution;
import dev.dusky.design.Predictor;
import dev.dusky.internal.arrays.TermMatrices;
import dev.dusky.internal.predictors.PredictorsLikelihood;
import dev.dusky.numerics.effects.EffectsSystem;
import dev.dusky.numerics.laplace.ParameterLayout;
import dev.dusky.numerics.mode.Effects;
import dev.dusky.numerics.mode.Extremes;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.results.EffectsNumbers;
import dev.dusky.spi.Density;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What stays the same throughout one fit. A point holds the layout's parameters, and then those of the distributions.
 */
final class SampledModel {
    final Workspace workspace;
    final ParameterLayout layout;
    final List<Parameter> parameters;
    final EffectsNumbers numbers;

    /** The groups with t or mixture effects; each comes before those that are nested in it. */
    final List<MixedLevels> groups;

    /** Empty under a dense kernel. */
    final Optional<Elimination> elimination;

    /** Q on the pattern, in which an entry may repeat. */
    private final double[] prior;

    SampledModel(Workspace workspace, ParameterLayout layout) {
        prior = workspace.pattern.precision();
        this.workspace = workspace;
        this.layout = layout;
        numbers = new EffectsNumbers(workspace.design);
        parameters = Stream.concat(layout.parameters().stream(), numbers.parameters().stream())
                .toList();
        groups = MixedLevels.of(workspace);
        elimination = workspace.random.kernels.stream().allMatch(kernel -> kernel.covariance.isChain())
                ? Optional.of(Elimination.of(workspace))
                : Optional.empty();
    }

    int effectCount() {
        return workspace.random.columnCount();
    }

    int coefficientCount() {
        return workspace.fixed.columnCount();
    }

    /** The distributions' part of a point. */
    double[] numbers(double[] point) {
        return Arrays.copyOfRange(point, layout.parameters().size(), point.length);
    }

    /** The places in a point of the degrees of freedom that mean nothing there, since their t has no scale. */
    int[] idleTails(double[] point) {
        double[] sizes = layout.covariances.sizes(layout.theta(point));
        return groups.stream()
                .map(MixedLevels::group)
                .filter(group -> group.parameter() >= 0
                        && group.distribution().kind() == EffectsDistribution.Kind.T
                        && group.terms().stream().allMatch(term -> sizes[term] == 0))
                .mapToInt(group -> layout.parameters().size() + group.parameter())
                .toArray();
    }

    /** Null if H is not positive definite. The precisions multiply Q; see {@link Anchor}. */
    @Nullable
    Root root(double[] matrix, TermMatrices factors, double[] precisions) {
        if (elimination.isEmpty()) {
            return KernelRoot.of(workspace.system, matrix, factors);
        }
        EffectsSystem.Entries entries = workspace.system.entries(matrix, factors);
        if (entries == null) {
            return null;
        }
        for (int entry = 0; entry < entries.values().length; entry++) {
            int effect = workspace.pattern.rows[entry];
            entries.values()[entry] +=
                    effect == workspace.pattern.columns[entry] ? (precisions[effect] - 1) * prior[entry] : 0;
        }
        return SparseRoot.of(elimination.get(), entries, vector -> times(matrix, factors, precisions, vector));
    }

    /** H times a vector. */
    double[] times(double[] matrix, TermMatrices factors, double[] precisions, double[] vector) {
        double[] product = workspace.system.times(matrix, factors, vector);
        for (int j = 0; j < product.length; j++) {
            product[j] += (precisions[j] - 1) * vector[j];
        }
        return product;
    }

    /** The rows' density at the workspace's latest predictor, with any random part of the further predictors. */
    Density density(Effects effects) {
        List<Predictor> layers = workspace.random.layers;
        if (layers.size() == 1) {
            return workspace.independentRows().density();
        }
        double[] predictor = workspace.predictor();
        int rowCount = workspace.design.rowCount();
        Map<Predictor, double[]> further = new EnumMap<>(Predictor.class);
        for (int layer = 1; layer < layers.size(); layer++) {
            further.put(layers.get(layer), Arrays.copyOfRange(predictor, layer * rowCount, (layer + 1) * rowCount));
        }
        return ((PredictorsLikelihood) workspace.design.likelihood()).given(effects.parameters(), further);
    }

    InputException undefined() {
        return new InputException(
                Code.NOT_ESTIMABLE,
                "The likelihood cannot be sampled: "
                        + (Extremes.linkHasEdge(workspace)
                                ? "the effects reach the edge of the range of the " + workspace.design.link()
                                        + " link. Choose a link that has no edge, or the method ep."
                                : "it is undefined next to the estimates. Simplify the model."));
    }
}
