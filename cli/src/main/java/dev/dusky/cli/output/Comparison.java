package dev.dusky.cli.output;

import dev.dusky.fit.Attempt;
import java.util.List;

/** The outcomes of several methods on one model. */
public record Comparison(List<Attempt> attempts) {
    public List<Attempt.Fitted> fitted() {
        return attempts.stream()
                .filter(Attempt.Fitted.class::isInstance)
                .map(Attempt.Fitted.class::cast)
                .toList();
    }

    public List<Attempt.Refused> refused() {
        return attempts.stream()
                .filter(Attempt.Refused.class::isInstance)
                .map(Attempt.Refused.class::cast)
                .toList();
    }

    static double seconds(Attempt.Fitted attempt) {
        return attempt.time().toNanos() / 1e9;
    }
}
