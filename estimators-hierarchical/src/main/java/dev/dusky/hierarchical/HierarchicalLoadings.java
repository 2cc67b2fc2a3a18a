package dev.dusky.hierarchical;

import dev.dusky.design.RandomTerm;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.spi.Parameter;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Equations 3.13 to 3.15. Each term has odds s^2 exp(p c) against the error, where c is log h standardised. With
 * replicates, the odds divide the effects' total among the terms, with the interaction as the baseline, and the total
 * has odds against the error with a slope of its own. Using s for the paper's q makes a share of zero an ordinary
 * point. So that a share can also run to zero in some cells alone, as p grows with s finite, exp(p c) is divided by its
 * mean over the least and the greatest c.
 */
final class HierarchicalLoadings implements LoadingModel {
    private static final int NONE = -1;

    /** Odds this far below those of another cell are on their way to zero. */
    private static final double VANISHED = 1e-6;

    private final int terms;
    private final int interaction;
    private final boolean bounded;
    private final boolean varying;
    private final double centre;
    private final double spread;

    /** Half the range of c, whose middle is zero. */
    private final double reach;

    /** Steeper slopes are taken as this one. */
    private final double steepest;

    private HierarchicalLoadings(HierarchicalLoadings other, double steepest) {
        terms = other.terms;
        interaction = other.interaction;
        bounded = other.bounded;
        varying = other.varying;
        centre = other.centre;
        spread = other.spread;
        reach = other.reach;
        this.steepest = steepest;
    }

    HierarchicalLoadings(MarginalProblem problem, List<Unit> units, boolean constantShares) {
        List<RandomTerm> all = problem.design.randomTerms();
        terms = all.size();
        interaction = terms < 2
                ? NONE
                : IntStream.range(0, terms)
                        .filter(t -> all.stream().allMatch(other -> Levels.isNested(all.get(t), other)))
                        .findFirst()
                        .orElse(NONE);
        bounded = problem.bounded;
        double[] logs =
                units.stream().mapToDouble(unit -> Math.log(unit.variance())).toArray();
        DoubleSummaryStatistics range = Arrays.stream(logs).summaryStatistics();
        centre = (range.getMin() + range.getMax()) / 2;
        spread = Math.sqrt(Vectors.variance(logs));
        varying = !constantShares && spread > 1e-8;
        reach = varying ? (range.getMax() - centre) / spread : 0;
        steepest = Double.POSITIVE_INFINITY;
    }

    @Override
    public List<Parameter> parameters() {
        return IntStream.range(0, varying ? 2 * terms : terms)
                .mapToObj(j -> j < terms
                        ? Parameter.of("s" + j, Parameter.Role.SCALE, 0.4)
                        : Parameter.of("p" + j, Parameter.Role.SHAPE, 0))
                .toList();
    }

    @Override
    public List<int[]> components() {
        return LoadingModel.mainEffects(terms);
    }

    @Override
    public double load(Unit unit, double[] parameters, double[] loadings) {
        double c = varying ? (Math.log(unit.variance()) - centre) / spread : 0;
        double plainOdds = 0;
        for (int t = 0; t < terms; t++) {
            loadings[t] = parameters[t] * (varying && t != interaction ? Math.sqrt(tilt(parameters[terms + t], c)) : 1);
            plainOdds += parameters[t] * parameters[t];
        }
        double sum = Vectors.dot(loadings, loadings);
        double odds = varying && interaction != NONE ? plainOdds * tilt(parameters[terms + interaction], c) : sum;
        Vectors.scale(loadings, sum == 0 ? 0 : Math.sqrt(unit.variance() * odds / sum / (bounded ? 1 + odds : 1)));
        return unit.mean();
    }

    @Override
    public Map<String, Double> report(double[] parameters, int term) {
        return varying && (parameters[term] != 0 || term == interaction)
                ? Map.of(term == interaction ? "totalSlope" : "slope", limited(parameters[terms + term]) / spread)
                : Map.of();
    }

    @Override
    public boolean vanishesSomewhere(double[] parameters, int term) {
        return varying && tilt(Math.abs(parameters[terms + term]), -reach) < VANISHED;
    }

    /** At the limit, the odds at one end of the range are a tenth of what counts as vanished. */
    @Override
    public Optional<LoadingModel> bounded() {
        return varying
                ? Optional.of(new HierarchicalLoadings(this, Math.log(10 / VANISHED) / (2 * reach)))
                : Optional.empty();
    }

    @Override
    public boolean isAtLimit(double[] parameters, int parameter) {
        return parameter >= terms && Math.abs(parameters[parameter]) >= steepest;
    }

    private double limited(double slope) {
        return Math.max(-steepest, Math.min(steepest, slope));
    }

    /** exp(p c) / cosh(p reach), without overflow. */
    private double tilt(double unlimited, double c) {
        double slope = limited(unlimited);
        double end = Math.abs(slope) * reach;
        return 2 * Math.exp(slope * c - end) / (1 + Math.exp(-2 * end));
    }
}
