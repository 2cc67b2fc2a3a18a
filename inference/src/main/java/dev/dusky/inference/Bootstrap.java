package dev.dusky.inference;

import dev.dusky.data.Table;
import java.util.List;

/**
 * Bootstrap intervals.
 *
 * @param failures the refits that were left out, counted by {@code method} and {@code reason} in {@code replicates}
 */
public record Bootstrap(List<Interval> intervals, Table failures) {}
