package dev.dusky.inference;

import dev.dusky.design.Design;
import dev.dusky.design.RandomTerm;
import dev.dusky.fit.Fit;
import dev.dusky.formula.ResidualDesign;
import dev.dusky.internal.arrays.Buckets;
import dev.dusky.internal.arrays.Vectors;
import dev.dusky.internal.designs.Levels;
import dev.dusky.internal.text.Names;
import dev.dusky.numerics.effects.TermBlock;
import dev.dusky.numerics.linear.Workers;
import dev.dusky.numerics.results.Linearisation;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The level of each group whose removal moves the fixed effects most, by one Newton step at the fitted variances. That
 * is exact for the outermost group of a linear model.
 */
final class GroupInfluence {
    /** In standard errors. A smaller shift is of no concern, however unlikely. */
    private static final double LEAST_SHIFT = 0.5;

    private static final int FEWEST_LEVELS = 3;

    private final Design design;
    private final RowInfluence rows;
    private final RandomTerm term;
    private final RowInfluence.Parts parts;
    private final Buckets members;

    private GroupInfluence(Design design, RowInfluence rows, TermBlock own, List<TermBlock> all) {
        this.design = design;
        this.rows = rows;
        term = own.term;
        parts = rows.without(all.stream()
                .filter(other -> DrawnEffects.hasIndependentLevels(other.term) && Levels.isNested(other.term, own.term))
                .toList());
        members = Buckets.of(
                IntStream.range(0, rows.weighted[0].length)
                        .map(row -> own.levelOfRows[row % design.rowCount()])
                        .toArray(),
                own.levelCount);
    }

    static List<Check> of(Fit fit, Design design, Optional<Linearisation> linear) {
        if (design.randomTerms().isEmpty() || design.fixedNames().isEmpty()) {
            return List.of(refused("", "It needs both fixed and random effects."));
        }
        if (linear.isEmpty() || !RowLikelihoods.exist(design.likelihood())) {
            return List.of(refused("", "It needs normal effects with a finite curvature."));
        }
        RowInfluence rows = new RowInfluence(fit, design, linear.get());
        List<TermBlock> terms = linear.get().workspace().random.terms();
        Map<String, Check> byGroup = new LinkedHashMap<>();
        for (TermBlock own : terms) {
            byGroup.computeIfAbsent(
                    own.term.group(),
                    group -> obstacle(design, own)
                            .map(reason -> refused(group, reason))
                            .orElseGet(() -> new GroupInfluence(design, rows, own, terms).check()));
        }
        return List.copyOf(byGroup.values());
    }

    private static Optional<String> obstacle(Design design, TermBlock own) {
        boolean splitsResiduals = ResidualDesign.of(design).stream()
                .flatMap(residual -> residual.groups().stream())
                .anyMatch(linked ->
                        Arrays.stream(linked).anyMatch(row -> own.levelOfRows[row] != own.levelOfRows[linked[0]]));
        if (!DrawnEffects.hasIndependentLevels(own.term) || splitsResiduals) {
            return Optional.of("The levels are not independent.");
        }
        return own.levelCount < FEWEST_LEVELS
                ? Optional.of("It needs at least " + FEWEST_LEVELS + " levels.")
                : Optional.empty();
    }

    private Check check() {
        double[] bounds =
                IntStream.range(0, members.count()).mapToDouble(this::bound).toArray();
        int likeliest = IntStream.range(0, bounds.length)
                .reduce((one, other) -> bounds[other] > bounds[one] ? other : one)
                .orElseThrow();
        double floor = Math.min(LEAST_SHIFT, deletion(likeliest).size());
        List<LevelDeletion> deletions = IntStream.range(0, bounds.length)
                .filter(level -> level == likeliest || bounds[level] > floor)
                .mapToObj(this::deletion)
                .toList();
        LevelDeletion worst = Collections.max(
                deletions, Comparator.comparing(this::isInfluential).thenComparingDouble(LevelDeletion::size));
        List<String> indispensable = deletions.stream()
                .filter(LevelDeletion::isIndispensable)
                .map(one -> term.levels().get(one.level()))
                .toList();
        return new Check(
                        Check.Kind.INFLUENCE,
                        term.group() + " " + term.levels().get(worst.level()),
                        isInfluential(worst) ? Check.Result.FLAGGED : Check.Result.PASSED,
                        worst.cooksDistance(),
                        Double.NaN,
                        Double.NaN,
                        "Cook's distance, by one step.")
                .noting(largestShift(worst))
                .advising("Refit without this level, and compare.")
                .noting(
                        indispensable.isEmpty()
                                ? ""
                                : "Some fixed effect rests on one level alone: " + Names.list(indispensable) + ".");
    }

    /** By Cook's own rule; or the shift matters, and is beyond chance among so many levels. */
    private boolean isInfluential(LevelDeletion deletion) {
        return deletion.cooksDistance() > 1
                || (deletion.size() > LEAST_SHIFT && deletion.p() * members.count() <= Checks.LEVEL);
    }

    private String largestShift(LevelDeletion deletion) {
        double[] shifts = Arrays.stream(rows.coefficients)
                .mapToDouble(row -> Vectors.dot(row, deletion.shift()) / Math.sqrt(Vectors.dot(row, row)))
                .toArray();
        int most = IntStream.range(0, shifts.length)
                .reduce((one, other) -> Math.abs(shifts[other]) > Math.abs(shifts[one]) ? other : one)
                .orElseThrow();
        return String.format(
                Locale.ROOT,
                "Without it, %s %s by about %.2f standard errors.",
                design.fixedNames().get(most),
                shifts[most] > 0 ? "rises" : "falls",
                Math.abs(shifts[most]));
    }

    /** No eigenvalue of a level's information exceeds its trace, so few levels need solving. */
    private double bound(int level) {
        double[] score = score(level);
        double trace = IntStream.range(0, score.length)
                .mapToDouble(j -> information(level, j, j))
                .sum();
        return trace < 0.99 ? Math.sqrt(Vectors.dot(score, score)) / (1 - trace) : Double.POSITIVE_INFINITY;
    }

    private LevelDeletion deletion(int level) {
        Workers.checkInterrupt();
        double[] score = score(level);
        double[][] information = new double[score.length][];
        Arrays.setAll(
                information,
                j -> IntStream.range(0, score.length)
                        .mapToDouble(k -> information(level, j, k))
                        .toArray());
        return LevelDeletion.of(level, score, information);
    }

    private double[] score(int level) {
        return Arrays.stream(parts.scores())
                .mapToDouble(column -> sum(level, row -> column[row]))
                .toArray();
    }

    private double information(int level, int j, int k) {
        return sum(level, row -> parts.columns()[j][row] * rows.weighted[k][row]);
    }

    private double sum(int level, IntToDoubleFunction ofRow) {
        double sum = 0;
        for (int at = members.starts()[level]; at < members.starts()[level + 1]; at++) {
            sum += ofRow.applyAsDouble(members.members()[at]);
        }
        return sum;
    }

    private static Check refused(String subject, String reason) {
        return Check.notApplicable(Check.Kind.INFLUENCE, subject, reason);
    }
}
