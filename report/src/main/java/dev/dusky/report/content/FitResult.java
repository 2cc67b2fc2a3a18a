package dev.dusky.report.content;

import dev.dusky.fit.Fit;
import java.util.Optional;

/** A fit with the intervals that were asked for, if any. */
public record FitResult(Fit fit, Optional<IntervalSet> intervals) {}
