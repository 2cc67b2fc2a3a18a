package dev.dusky.numerics.structured;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.fit.Warning;
import dev.dusky.formula.OccasionScale;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.KernelCovariance;
import dev.dusky.internal.residual.KernelShape;
import dev.dusky.internal.residual.OccasionShape;
import dev.dusky.numerics.effects.GroupLayout;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.DenseCholesky;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.optimise.NewtonMaximiser;
import dev.dusky.numerics.optimise.Optimum;
import dev.dusky.numerics.residual.ShapeMatch;
import dev.dusky.numerics.search.MaximumSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Looks for the highest maximum of a {@link StructuredModel}. A correlation that can stand in for a random effect, a
 * range, and a slope that differs within and between groups can each give a second one, so unless the model is plainly
 * regular it is climbed from starts that share the variance out in other ways.
 */
final class StructuredSearch {
    /** In multiply-adds: about a second. */
    private static final double BUDGET = 3e9;

    private static final int EVALUATIONS_IN_A_CLIMB = 12;

    /** Two climbs that end this close have found one maximum. */
    private static final double SAME = 1e-3;

    /** A maximum within this of the best lies in a 99.5% likelihood interval. */
    private static final double CLOSE = 4;

    private final StructuredModel model;
    private final LeastSquares ordinary;
    private final Optional<ResidualDesign> structure;

    /** The end of a climb, with its information if it converged and has any. */
    record Top(Optimum<StructuredModel.State> optimum, Optional<ObservedInformation> information) {
        double value() {
            return optimum.at().value();
        }

        boolean converged() {
            return optimum.failure().isEmpty();
        }

        /** A variance of zero or a range of none leaves a plateau, which is no peak. */
        boolean isPeak() {
            return information.filter(ObservedInformation::identified).isPresent();
        }
    }

    /** The best climb, and the warning of a close rival. */
    record Result(Top best, Optional<Warning> rival) {}

    StructuredSearch(StructuredModel model, LeastSquares ordinary) {
        this.model = model;
        this.ordinary = ordinary;
        structure = model.sample.residual().structure();
    }

    Result run() {
        // A kernel's own start may be far from its range, or numerically singular.
        List<double[]> firsts = withKernelStarts(model, start(shapeStart(), evenShares()));
        kernelStarts().forEach(shape -> firsts.add(start(shape, evenShares())));

        List<StructuredModel.State> ranked = firsts.stream()
                .map(point -> model.evaluate(point, firsts.size() == 1))
                .filter(Objects::nonNull)
                .sorted(Comparator.comparingDouble(state -> -state.value()))
                .toList();
        if (ranked.isEmpty()) {
            throw new InputException(
                    Code.NOT_ESTIMABLE,
                    structure
                            .map(residual -> "The covariance of "
                                    + residual.recipe().formula()
                                    + " is singular, and residuals need one of full rank. Write it as a"
                                    + " random term, which leaves each row a residual of its own.")
                            .orElse("The mixed-model equations cannot be solved. Check for extreme weights or"
                                    + " values."));
        }
        Top best = finish(
                firsts.size() == 1
                        ? ranked.get(0)
                        : Objects.requireNonNull(model.evaluate(ranked.get(0).point(), true)));
        if (best.converged() && isPlainlyRegular(best.optimum.at())) {
            return new Result(best, Optional.empty());
        }
        List<Top> summits = new ArrayList<>(List.of(best));
        Stream.concat(otherStarts(), ranked.stream().skip(1).map(state -> state::point))
                // Where a scan of the kernels chose the first start, a large model is not climbed again.
                .limit((long) Math.max(
                        firsts.size() > 1 && evenShares().length == 1 ? 0 : 2,
                        BUDGET / (EVALUATIONS_IN_A_CLIMB * model.work())))
                .forEachOrdered(start -> climb(start.get(), summits));
        // Only a climb towards a singular covariance, where the likelihood has no bound, gives way to a lower maximum.
        summits.sort(Comparator.comparing((Top summit) -> model.isDegenerate(summit.optimum))
                .thenComparingDouble(summit -> -summit.value() - (summit.converged() ? SAME : 0)));
        return new Result(summits.get(0), rival(summits));
    }

    /** A point, and the same with each other start of each random term's kernel. */
    static List<double[]> withKernelStarts(StructuredModel model, double[] first) {
        List<double[]> points = new ArrayList<>(List.of(first));
        List<TermBlock> terms = model.workspace.random.terms();
        for (int t = 0; t < terms.size(); t++) {
            for (double[] shape : KernelCovariance.of(terms.get(t).term)
                    .map(term -> term.kernel().otherStarts())
                    .orElse(List.of())) {
                double[] point = first.clone();
                System.arraycopy(shape, 0, point, model.covariances.first(t + 1) - shape.length, shape.length);
                points.add(point);
            }
        }
        return points;
    }

    /** Climbs to the end. Where the information there shows a saddle, it climbs on by the observed curvature. */
    Top finish(StructuredModel.State start) {
        Top top = observed(NewtonMaximiser.maximise(model, start, NewtonMaximiser.TOLERANCE, false));
        return top.converged() && top.information.isEmpty()
                ? observed(NewtonMaximiser.maximise(model, top.optimum.at(), NewtonMaximiser.TOLERANCE, true))
                : top;
    }

    private Top observed(Optimum<StructuredModel.State> end) {
        return new Top(
                end,
                end.failure().isPresent() ? Optional.empty() : ObservedInformation.at(model, end.at(), end.held()));
    }

    private void climb(double[] point, List<Top> summits) {
        Predicate<Top> isNew = end -> summits.stream()
                .noneMatch(known -> (known.converged() || !end.converged())
                        && Math.abs(known.value() - end.value()) < SAME + 30 * model.noise());
        Optional.ofNullable(model.evaluate(point, true))
                .map(state -> new Top(
                        NewtonMaximiser.explore(model, state, MaximumSearch.ROUGH, j -> false), Optional.empty()))
                .filter(isNew)
                .map(rough -> rough.converged() ? finish(rough.optimum.at()) : rough)
                .filter(isNew)
                .ifPresent(summits::add);
    }

    private static Optional<Warning> rival(List<Top> summits) {
        Top best = summits.get(0);
        Optional<String> higher = summits.stream()
                .filter(other -> best.converged() && other.value() > best.value() + SAME)
                .findFirst()
                .map(other -> "This is the highest maximum found, but elsewhere the likelihood rises higher"
                        + " without reaching one, as a covariance becomes singular.");
        return higher.or(() -> summits.stream()
                        .skip(1)
                        .filter(other -> best.isPeak() && other.isPeak() && best.value() - other.value() < CLOSE)
                        .findFirst()
                        .map(other -> String.format(
                                Locale.ROOT,
                                "The likelihood has a second maximum, %.3g lower, at which the"
                                        + " variances and correlations differ. The data support both, and"
                                        + " standard errors describe only the higher.",
                                best.value() - other.value())))
                .map(finding -> new Warning(
                        "several-maxima", finding + " Look for outlying groups, or simplify the covariance."));
    }

    /** Much in the random terms or in the residual, and correlations that are high, absent or negative. */
    private Stream<Supplier<double[]>> otherStarts() {
        int parts = evenShares().length;
        Stream<Supplier<double[]>> byCorrelation = structure.stream()
                .filter(residual -> residual.shape() instanceof OccasionShape)
                .flatMap(residual -> Stream.<IntToDoubleFunction>of(
                                lag -> 0.95, lag -> Math.pow(-0.5, lag), lag -> Math.pow(0.8, lag))
                        .map(correlation -> () -> start(resembling(residual, correlation), evenShares())));
        Stream<Supplier<double[]>> byShares = IntStream.range(0, parts == 1 ? 0 : parts)
                .boxed()
                .flatMap(large -> Stream.of(1.0, 30.0)
                        .map(size -> () -> start(
                                large == parts - 1 && !kernelStarts().isEmpty()
                                        ? kernelStarts()
                                                .get(size > 1 ? kernelStarts().size() - 1 : 0)
                                        : shapeStart(),
                                IntStream.range(0, parts)
                                        .mapToDouble(part -> part == large ? size : 0.02)
                                        .toArray())));
        return Stream.concat(byShares, byCorrelation);
    }

    /** The parameters at which the occasions come near a variance of 1 and a correlation by lag. */
    private static double[] resembling(ResidualDesign residual, IntToDoubleFunction correlation) {
        double[][] places = Arrays.stream(residual.recipe().occasionsWithData())
                .mapToObj(occasion -> new double[] {occasion})
                .toArray(double[][]::new);
        int size = places.length;
        return ShapeMatch.from(
                        residual.shape(),
                        residual.shape().start(),
                        parameters -> {
                            double[][] matrix = residual.shape().matrix(parameters, places);
                            return IntStream.range(0, size * size)
                                    .filter(at -> at % size <= at / size)
                                    .mapToDouble(at -> matrix[at / size][at % size]
                                            - (at / size == at % size
                                                    ? 1
                                                    : correlation.applyAsDouble(at / size - at % size)))
                                    .toArray();
                        },
                        8)
                .parameters();
    }

    /**
     * With many groups and no random terms, only the fixed effects can make a second maximum, by residuals that are
     * quite different there. They cannot if least squares, both ordinary and within the groups, is near the fit beside
     * the number of groups.
     */
    private boolean isPlainlyRegular(StructuredModel.State at) {
        int groups = structure.map(residual -> residual.groups().size()).orElse(model.workspace.design.rowCount());
        if (model.linked != null
                || groups < 30 + 3 * model.parameters().size()
                || structure
                        .filter(residual -> residual.recipe().scale().kind() == OccasionScale.Kind.COORDINATES)
                        .isPresent()) {
            return false;
        }
        DenseCholesky spread = DenseCholesky.of(at.fixedCovariance());
        return spread != null
                && Stream.of(new double[at.coefficients().length], withinGroups())
                        .map(other -> spread.standardise(Vectors.sum(other, -1, at.coefficients())))
                        .allMatch(distance -> Vectors.dot(distance, distance) < 0.1 * groups);
    }

    /** Least squares with nearly all of each group's mean taken out. */
    private double[] withinGroups() {
        double[][] columns = Vectors.copy(model.sample.fixed());
        for (double[] column : columns) {
            for (GroupLayout layout : model.sample.residual().layouts()) {
                for (int[] rows : layout.groups()) {
                    double mean = Vectors.mean(Matrices.select(column, rows));
                    for (int row : rows) {
                        column[row] -= 0.999 * mean;
                    }
                }
            }
        }
        DenseCholesky cholesky = DenseCholesky.of(Matrices.outer(columns, model.sample.fixed()));
        return cholesky == null
                ? new double[columns.length]
                : cholesky.solve(Matrices.multiply(columns, model.sample.response()));
    }

    private double[] shapeStart() {
        return structure.map(residual -> residual.shape().start()).orElse(new double[0]);
    }

    private List<double[]> kernelStarts() {
        return structure
                .map(ResidualDesign::shape)
                .filter(KernelShape.class::isInstance)
                .map(shape -> ((KernelShape) shape).otherStarts())
                .orElse(List.of());
    }

    /** For each random term, and last for the residual. */
    private double[] evenShares() {
        double[] shares = new double[model.workspace.random.terms().size() + 1];
        Arrays.fill(shares, 1.0 / shares.length);
        return shares;
    }

    /** The point at which each part has a share of the ordinary fit's variance. */
    private double[] start(double[] shape, double[] shares) {
        double share = shares[shares.length - 1];
        return MathArrays.concatenate(
                model.covariances.scaled(model.covariances.start(), term -> Math.sqrt(shares[term])),
                structure.stream()
                        .flatMap(residual -> residual.recipe().arms().stream()
                                .map(arm -> residual.shape().scaled(shape, Math.sqrt(share))))
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                ordinary.logVariance(model.uncondensed, share));
    }
}
