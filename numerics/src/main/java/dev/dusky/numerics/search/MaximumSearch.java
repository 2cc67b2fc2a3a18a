package dev.dusky.numerics.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Climbs again wherever a fit's surroundings suggest another maximum. A regular fit costs no further climb. One with
 * evidence of a second maximum is always followed up; one that is merely weak is searched as far as a budget allows,
 * which is in full for small models, where such maxima mostly occur.
 */
public final class MaximumSearch<R> {
    /** The remaining gain at which a rough climb stops. */
    public static final double ROUGH = 1e-6;

    private static final Logger LOG = LoggerFactory.getLogger(MaximumSearch.class);

    /** In multiply-adds: about a quarter of a second. */
    private static final double BUDGET = 1e9;

    /** What a typical climb takes, to turn the budget into a number of climbs. */
    private static final int EVALUATIONS_IN_A_CLIMB = 12;

    /** Each round starts from a higher maximum than the last, so this is only a safeguard. */
    private static final int MOST_ROUNDS = 6;

    /** Scattered starts for each parameter while one maximum is known; the hard sweep is met with this many. */
    private static final int SCATTERED = 4;

    private static final int MOST_SCATTERED = 100;

    /** Turned starts for each maximum known, and in all. They are tried whatever they cost. */
    private static final int TURNED = 6;

    private static final int MOST_TURNED = 18;

    private final Landscape<R> landscape;
    private final List<Summit<R>> summits = new ArrayList<>();
    private final List<Summit<R>> artefacts = new ArrayList<>();
    private final List<double[]> tried = new ArrayList<>();
    private final Set<String> conflicted = new HashSet<>();
    private double affordable;
    private int scattered;
    private int turned;
    private Summit<R> best;

    private MaximumSearch(Landscape<R> landscape, List<Summit<R>> firsts) {
        this.landscape = landscape;
        affordable = Math.floor(BUDGET / (EVALUATIONS_IN_A_CLIMB * landscape.work()));
        best = firsts.get(0);
        summits.add(best);
        firsts.forEach(summit -> record(summit, summit.converged() ? summit.value() : Double.NaN));
    }

    /** Searches from a finished climb. */
    public static <R> Maxima<R> from(Landscape<R> landscape, Summit<R> first) {
        return from(landscape, List.of(first));
    }

    /** Searches from one or more finished climbs. */
    public static <R> Maxima<R> from(Landscape<R> landscape, List<Summit<R>> firsts) {
        return new MaximumSearch<>(landscape, firsts).run();
    }

    /** Whether a merely weak fit is searched at all, when an evaluation takes this work. */
    public static boolean canAfford(double work) {
        return EVALUATIONS_IN_A_CLIMB * work <= BUDGET;
    }

    private Maxima<R> run() {
        List<TermDoubt> doubts = List.of();
        for (int round = 0; round < MOST_ROUNDS && best.theta().length > 0; round++) {
            Summit<R> centre = best;
            doubts = landscape.doubts(centre.result());
            doubts.forEach(term ->
                    LOG.debug("Signs of another maximum for {}: {} {}", term.group(), term.signs(), term.peaks()));
            doubts.stream().filter(TermDoubt::slopesDiffer).forEach(term -> conflicted.add(term.group()));
            Starts.indicated(doubts, centre.theta()).forEach(start -> visit(start, false));
            if (round == 0) {
                visitAffordable(Starts.empty(doubts, centre.theta()), true);
            }
            visitAffordable(Starts.nearby(doubts, centre.theta()), false);
            if (round == 0) {
                visitAffordable(Starts.distant(doubts, centre.theta()), false);
            }
            if (Starts.anyDoubt(doubts) && affordable > 0) {
                for (Supplier<@Nullable Summit<R>> detour : landscape.detours(centre.result())) {
                    if (affordable-- > 0) {
                        finish(detour.get(), false);
                    }
                }
            }
            scatter(doubts);
            turn(doubts);
            if (best.result() == centre.result()) {
                break;
            }
        }
        List<TermDoubt> terms = doubts;
        return new Maxima<>(
                best,
                summits.stream()
                        .filter(other -> Math.abs(other.value() - best.value()) > 1e-3 + 10 * resolution())
                        .filter(other ->
                                other.converged() ? !mayBeEscapable(other, terms) : other.value() > best.value())
                        .sorted(Comparator.comparingDouble(other -> -other.value()))
                        .toList(),
                artefacts.stream()
                        .filter(artefact -> artefact.value() > best.value())
                        .max(Comparator.comparingDouble(Summit::value)),
                terms.stream().map(TermDoubt::group).toList(),
                conflicted);
    }

    /** The more maxima there are, the smaller their basins, and the more starts it takes to have met them all. */
    private void scatter(List<TermDoubt> doubts) {
        Iterator<double[]> starts =
                Starts.scattered(doubts, best.theta()).skip(scattered).iterator();
        while (affordable > 0 && starts.hasNext() && scattered < wantedScattered()) {
            scattered++;
            visitAffordable(List.of(starts.next()), false);
        }
    }

    private void turn(List<TermDoubt> doubts) {
        Iterator<double[]> starts =
                Starts.turned(doubts, best.theta()).skip(turned).iterator();
        while (starts.hasNext() && turned < Math.min(MOST_TURNED, TURNED * knownMaxima())) {
            turned++;
            Summit<R> rough = landscape.climb(starts.next());
            // With many loadings a rough climb can run out of steps on its way to a higher maximum.
            if (rough != null && !rough.converged() && rough.value() > best.value()) {
                rough = landscape.finish(rough);
            }
            finish(rough, false);
        }
    }

    private long knownMaxima() {
        return Math.max(1, summits.stream().filter(Summit::converged).count());
    }

    private long wantedScattered() {
        long maxima = knownMaxima();
        return Math.min(MOST_SCATTERED, SCATTERED * (best.theta().length * maxima * maxima - 1));
    }

    private void visitAffordable(List<double[]> starts, boolean contained) {
        for (double[] start : starts) {
            affordable -= affordable > 0 && visit(start, contained) ? 1 : 0;
        }
    }

    /** False if the start was tried before. */
    private boolean visit(double[] start, boolean contained) {
        if (tried.stream().anyMatch(earlier -> Arrays.equals(earlier, start))) {
            return false;
        }
        tried.add(start);
        finish(landscape.climb(start), contained);
        return true;
    }

    /**
     * A climb that fails may have run to a pole of an approximation, so it wins only if it began at a contained model
     * that is already better.
     */
    private void finish(@Nullable Summit<R> rough, boolean contained) {
        if (rough != null && !isKnown(rough)) {
            Summit<R> summit = rough.converged() ? landscape.finish(rough) : rough;
            LOG.debug(
                    "Another climb ends at {}, converged {}, theta {}",
                    summit.value(),
                    summit.converged(),
                    summit.theta());
            record(summit, summit.converged() ? summit.value() : contained ? rough.startValue() : Double.NaN);
        }
    }

    private void record(Summit<R> summit, double credited) {
        if (isKnown(summit)) {
            return;
        }
        if (summit.value() > best.value() && best.converged() && landscape.isArtefact(summit, best)) {
            artefacts.add(summit);
        } else {
            summits.add(summit);
            best = credited > best.value() - (best.converged() ? 0 : resolution()) ? summit : best;
        }
    }

    private boolean isKnown(Summit<R> summit) {
        return Stream.concat(summits.stream(), artefacts.stream())
                .anyMatch(known -> (known.converged() || !summit.converged())
                        && Math.abs(known.value() - summit.value()) < resolution());
    }

    private double resolution() {
        return 30 * ROUGH + 30 * landscape.noise();
    }

    /** At a variance of zero the shape is idle, so a climb can stop there although another shape would grow. */
    private static boolean mayBeEscapable(Summit<?> summit, List<TermDoubt> terms) {
        return terms.stream()
                .anyMatch(term ->
                        term.hasShape() && !term.slopesDiffer() && term.size().applyAsDouble(summit.theta()) == 0);
    }
}
