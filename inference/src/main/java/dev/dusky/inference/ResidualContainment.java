package dev.dusky.inference;

import dev.dusky.fit.Fit;
import dev.dusky.formula.LearnedRecipe;
import dev.dusky.formula.OccasionScale;
import dev.dusky.formula.ResidualRecipe;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.residual.ResidualShape;
import dev.dusky.numerics.linear.Matrices;
import dev.dusky.numerics.residual.ShapeMatch;
import dev.dusky.spi.Kernel;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where one model's residual covariance lies within another's. It needs only what the fits' recipes learned. */
final class ResidualContainment {
    /** So many places settle whether one kernel can match another. */
    private static final int PLACES = 8;

    /** The same occasions or places, as each of two structures counts them. */
    private record SharedPlaces(double[][] inner, double[][] outer) {
        /** Empty if the smaller's do not all have a place in the larger. */
        static Optional<SharedPlaces> of(ResidualRecipe inner, ResidualRecipe outer) {
            if (inner.shares().length == 0 && outer.shares().length == 0) {
                Kernel.Extent extent = inner.extent().orElseThrow();
                double[][] own = IntStream.range(0, PLACES)
                        .mapToObj(i ->
                                Arrays.copyOf(new double[] {i * (i + 1) / 2.0 * extent.nearest()}, extent.dimensions()))
                        .toArray(double[][]::new);
                double ratio = inner.scale().step() / outer.scale().step();
                // Lags are whole, which the distances between coordinates need not be.
                return inner.scale().kind() == OccasionScale.Kind.COORDINATES
                                && outer.scale().kind() != OccasionScale.Kind.COORDINATES
                        ? Optional.empty()
                        : Optional.of(new SharedPlaces(own, Matrices.scale(Vectors.copy(own), ratio)));
            }
            ResidualRecipe listed = inner.extent().isEmpty() || outer.shares().length == 0 ? inner : outer;
            List<String> labels = Arrays.stream(listed.occasionsWithData())
                    .limit(listed.extent().isEmpty() ? Integer.MAX_VALUE : PLACES)
                    .mapToObj(listed.scale().labels()::get)
                    .toList();
            SharedPlaces places = new SharedPlaces(
                    inner.scale().placesOf(labels), outer.scale().placesOf(labels));
            return Optional.of(places)
                    .filter(both -> Stream.of(both.inner, both.outer)
                            .flatMap(Arrays::stream)
                            .noneMatch(place -> Double.isNaN(place[0])));
        }
    }

    private ResidualContainment() {}

    static Containment of(Fit smaller, Fit larger) {
        boolean innerHasNone = LearnedRecipe.of(smaller.recipe()).noResidual();
        if (innerHasNone || LearnedRecipe.of(larger.recipe()).noResidual()) {
            return !innerHasNone
                    ? Containment.OUTSIDE
                    : LearnedRecipe.of(larger.recipe()).noResidual()
                            ? Containment.INSIDE
                            : larger.recipe().residual().isEmpty()
                                            && larger.recipe().predictors().isEmpty()
                                    ? Containment.ON_BOUNDARY
                                    : Containment.OUTSIDE;
        }
        Optional<ResidualRecipe> inner = ResidualRecipe.of(smaller.recipe());
        Optional<ResidualRecipe> outer = ResidualRecipe.of(larger.recipe());
        if (outer.isEmpty()) {
            return inner.isEmpty() ? Containment.INSIDE : Containment.OUTSIDE;
        }
        return inner.isPresent() && !inner.get().sharesLayoutWith(outer.get())
                ? Containment.OUTSIDE
                : match(inner, outer.get());
    }

    private static Containment match(Optional<ResidualRecipe> inner, ResidualRecipe outer) {
        ResidualShape shape = outer.shape();
        // A kernel has no correlation only in the limit of no range.
        if (inner.isEmpty() && outer.scale().kind() == OccasionScale.Kind.COORDINATES) {
            return Containment.ON_BOUNDARY;
        }
        Optional<SharedPlaces> shared = SharedPlaces.of(inner.orElse(outer), outer);
        if (shared.isEmpty()) {
            return Containment.OUTSIDE;
        }
        double[][] places = shared.get().outer;
        SplittableRandom random = new SplittableRandom(2);
        for (int side : new int[] {1, -1}) {
            double[][] wanted = inner.map(recipe -> {
                        ResidualShape own = recipe.shape();
                        double[] typical = own.parameters().stream()
                                .mapToDouble(parameter -> parameter.start()
                                        + (parameter.role() == Parameter.Role.SCALE ? 0.3 : 2 * side)
                                                * random.nextDouble(0.15, 0.35))
                                .toArray();
                        return own.matrix(typical, shared.get().inner);
                    })
                    .orElseGet(() -> Matrices.identity(places.length));
            ShapeMatch match = ShapeMatch.search(shape, shape.start(), parameters -> {
                double[][] matrix = shape.matrix(parameters, places);
                // A dispersion formula can give any one variance.
                double multiple = outer.correlationOnly() ? wanted[0][0] : 1;
                return Arrays.stream(Matrices.sum(wanted, -multiple, matrix))
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
            });
            if (!match.isExact()) {
                return Containment.OUTSIDE;
            }
        }
        return Containment.INSIDE;
    }
}
