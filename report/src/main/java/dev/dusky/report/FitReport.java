package dev.dusky.report;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Table;
import dev.dusky.fit.Attempt;
import dev.dusky.fit.EffectScale;
import dev.dusky.fit.Fit;
import dev.dusky.fit.PosteriorDraws;
import dev.dusky.inference.Bootstrap;
import dev.dusky.inference.Interval;
import dev.dusky.inference.Intervals;
import dev.dusky.inference.Ratios;
import dev.dusky.internal.text.Names;
import dev.dusky.report.content.Comparison;
import dev.dusky.report.content.FitResult;
import dev.dusky.report.content.IntervalSet;
import dev.dusky.report.format.ResultWriter;
import dev.dusky.report.html.Pages;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The summary of one fit, with at most one kind of interval. Immutable. */
public final class FitReport extends Report {
    private final FitResult result;
    private final Duration time;

    private FitReport(FitResult result, Duration time) {
        this.result = result;
        this.time = time;
    }

    public static FitReport of(Fit fit) {
        return new FitReport(new FitResult(fit, Optional.empty()), Duration.ZERO);
    }

    /** Computes and adds {@link Intervals#wald}. */
    public FitReport withWaldIntervals(double level) {
        return with(new IntervalSet(IntervalSet.Kind.WALD, level, Intervals.wald(result.fit(), level), 0));
    }

    /** Computes and adds {@link Intervals#profile}. */
    public FitReport withProfileIntervals(double level) {
        return with(new IntervalSet(
                IntervalSet.Kind.PROFILE,
                level,
                Intervals.profile(result.fit(), level),
                0,
                result.fit().scale() == EffectScale.MARGINAL_MEAN));
    }

    /**
     * Adds what {@link Intervals#bootstrap} gave for this fit at this level.
     *
     * @throws InputException if the bootstrap is another fit's
     */
    public FitReport withBootstrapIntervals(double level, Bootstrap bootstrap) {
        if (!Arrays.equals(centres(bootstrap.intervals()), centres(Intervals.wald(result.fit(), level)))) {
            throw new InputException(Code.SETTING, "The bootstrap is not of this fit: its estimates differ.");
        }
        double failed = Arrays.stream(bootstrap.failures().column("replicates").numbers())
                .sum();
        return with(
                new IntervalSet(IntervalSet.Kind.BOOTSTRAP, level, List.copyOf(bootstrap.intervals()), (int) failed));
    }

    /**
     * The fit's {@link Ratios}, with this report's intervals or else the usual ones at a level. A last column, {@code
     * interval}, says which.
     *
     * @throws InputException if the link gives no ratios
     */
    public TableReport exponentiated(double level) {
        Fit fit = result.fit();
        Table ratios =
                result.intervals().map(set -> Ratios.of(fit, set.intervals())).orElseGet(() -> Ratios.of(fit, level));
        String usual = fit.capability(PosteriorDraws.class).isPresent() ? "% posterior" : "% Wald";
        String kind = result.intervals().map(IntervalSet::label).orElse(Names.number(100 * level) + usual);
        return TableReport.ofTests(TableReport.withRemark(ratios, "interval", kind));
    }

    /** Adds the time that the fit took, which only {@link #html} shows. */
    public FitReport withTime(Duration taken) {
        return new FitReport(result, taken);
    }

    /**
     * A self-contained page of tables and plots. It profiles a small model, and so may take longer than the fit. A fit
     * that was opened from a file has no data, and its page names the plots that it therefore lacks.
     */
    public String html() {
        return Pages.html(new Comparison(List.of(new Attempt.Fitted(result.fit(), time))), result.intervals());
    }

    @Override
    void writeWith(ResultWriter writer) {
        writer.write(result);
    }

    private FitReport with(IntervalSet intervals) {
        return new FitReport(new FitResult(result.fit(), Optional.of(intervals)), time);
    }

    private static double[] centres(List<Interval> intervals) {
        return intervals.stream().mapToDouble(Interval::estimate).toArray();
    }
}
