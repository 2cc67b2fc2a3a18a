package dev.dusky.fit;

import java.time.Duration;

/** What came of one method in a comparison: a fit, or the reason why there is none. */
public sealed interface Attempt {
    String method();

    /**
     * The method gave a fit.
     *
     * @param time the wall-clock time it took
     */
    record Fitted(Fit fit, Duration time) implements Attempt {
        @Override
        public String method() {
            return fit.method();
        }
    }

    /** The method does not apply, or the data allowed it no estimate. */
    record Refused(String method, String reason) implements Attempt {}
}
