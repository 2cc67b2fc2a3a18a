package dev.dusky.mcml;

import dev.dusky.spi.Density;
import dev.dusky.spi.Derivatives;
import java.util.random.RandomGenerator;

/**
 * A Metropolis step for the component of every level of one group, with z held. A level's component moves only its own
 * effects and those nested in it, so each level is accepted or rejected by itself.
 */
final class ComponentMove {
    private ComponentMove() {}

    /** The power is that of {@link Chain}. */
    static Draw of(Frame frame, int group, Draw from, double power, RandomGenerator random) {
        Chances chances = frame.maps.get(group).chances();
        int[] chosen = chances.propose(random);
        double[] before = logDensities(frame, group, from, power);
        double[] after = logDensities(frame, group, from.with(group, chosen), power);
        for (int level = 0; level < chosen.length; level++) {
            int old = from.components()[group][level];
            double gain = after[level]
                    - chances.logOfProposal(level, chosen[level])
                    - before[level]
                    + chances.logOfProposal(level, old);
            chosen[level] = Math.log(random.nextDouble()) < gain ? chosen[level] : old;
        }
        return from.with(group, chosen);
    }

    /** The part of the chain's log-density that each level's component decides. */
    private static double[] logDensities(Frame frame, int group, Draw draw, double power) {
        LevelMap map = frame.maps.get(group);
        MixedLevels levels = map.prior.levels();
        Frame.Placed placed = frame.place(draw);
        frame.excess(placed);
        Density density = frame.model.density(frame.fixed);
        Derivatives ignored = new Derivatives();
        double[] sums = new double[levels.levelCount()];
        for (int row = 0; row < levels.levelOfRows().length; row++) {
            sums[levels.levelOfRows()[row]] += density.evaluate(row, frame.model.workspace.predictor(row), ignored);
        }
        for (int n = 0; n < levels.nested().length; n++) {
            sums[levels.owners()[n]] -= placed.spherical()[levels.nested()[n]] * placed.pull()[levels.nested()[n]] / 2;
        }
        for (int level = 0; level < sums.length; level++) {
            int component = draw.components()[group][level];
            for (int effect : levels.effects()[level]) {
                sums[level] -= placed.spherical()[effect] * placed.pull()[effect] / 2;
            }
            sums[level] = power * (sums[level] + map.logWeight(level, component))
                    + (1 - power) * map.chances().logOf(level, component);
        }
        return sums;
    }
}
