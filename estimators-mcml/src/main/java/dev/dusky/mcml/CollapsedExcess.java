package dev.dusky.mcml;

import dev.dusky.internal.arrays.Buckets;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.mode.Workspace;
import dev.dusky.numerics.propagation.TiltedDensity;
import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A frame's excess with the separate effects integrated out, each by its own quadrature. They are the many effects with
 * few rows, which make nearly all of the excess's variance.
 */
final class CollapsedExcess {
    private final Frame frame;
    private final SparseRoot root;
    private final Elimination elimination;
    private final TermBlock term;
    private final Buckets rows;
    private final double[] loadings;
    private final byte[] halvings;

    /** Empty unless the effects that are eliminated first are separate and normal. */
    static Optional<CollapsedExcess> of(Frame frame) {
        List<TermBlock> terms = frame.model.workspace.random.terms();
        return frame.model.elimination.flatMap(elimination -> elimination
                .separateTerm()
                .filter(term -> frame.model.groups.stream()
                        .noneMatch(levels -> levels.group().terms().contains(terms.indexOf(term))))
                .map(term -> new CollapsedExcess(frame, elimination, term)));
    }

    private CollapsedExcess(Frame frame, Elimination elimination, TermBlock term) {
        this.frame = frame;
        root = (SparseRoot) frame.root;
        this.elimination = elimination;
        this.term = term;
        rows = Buckets.of(term.levelOfRows, term.levelCount);
        double[][] factor =
                frame.factors.get(frame.model.workspace.random.terms().indexOf(term));
        loadings = IntStream.range(0, term.levelOfRows.length)
                .mapToDouble(row -> term.loading(row, factor, 0))
                .toArray();
        halvings = new byte[term.levelCount];
    }

    /** Whether nothing is left to sample. */
    boolean isWhole() {
        return elimination.separate() == frame.model.effectCount();
    }

    /** It overwrites the separate effects' part of z. */
    double at(Draw draw) {
        Workspace workspace = frame.model.workspace;
        int count = elimination.separate();
        Arrays.fill(draw.standard(), 0, count, 0);
        Frame.Placed placed = frame.place(draw);
        double[] spherical = placed.spherical();
        double whole = frame.excess(placed);
        Density ofLevels = new LevelDensity(workspace.independentRows().density(), workspace.predictor(), spherical);
        double sum = workspace.workers.sum(count, (from, to) -> {
            TiltedDensity tilted = new TiltedDensity(ofLevels);
            Derivatives ignored = new Derivatives();
            double part = 0;
            for (int place = from; place < to; place++) {
                int effect = elimination.pattern().rowAt(place);
                halvings[place] = (byte) tilted.integrate(
                        effect - term.offset, 0, 1, spherical[effect], root.variance(place), halvings[place]);
                part += tilted.logMass()
                        - ofLevels.evaluate(effect - term.offset, spherical[effect], ignored)
                        + (spherical[effect] * spherical[effect] - Math.log(root.variance(place))) / 2;
            }
            return part;
        });
        double excess = whole + sum;
        return Double.isNaN(excess) ? Double.NEGATIVE_INFINITY : excess;
    }

    /** All of a level's rows as one, with its spherical effect as the predictor. Only its value is of use. */
    private final class LevelDensity implements Density {
        private final Density density;
        private final double[] predictor;
        private final double[] spherical;

        LevelDensity(Density density, double[] predictor, double[] spherical) {
            this.density = density;
            this.predictor = predictor;
            this.spherical = spherical;
        }

        @Override
        public double evaluate(int level, double effect, Derivatives derivatives) {
            double sum = 0;
            for (int at = rows.starts()[level]; at < rows.starts()[level + 1]; at++) {
                int row = rows.members()[at];
                sum += density.evaluate(
                        row, predictor[row] + loadings[row] * (effect - spherical[term.offset + level]), derivatives);
            }
            return sum;
        }

        @Override
        public double mean(double effect) {
            throw new UnsupportedOperationException();
        }

        @Override
        public double simulate(int level, double effect, RandomGenerator random) {
            throw new UnsupportedOperationException();
        }
    }
}
