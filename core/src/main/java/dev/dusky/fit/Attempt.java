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

    /** The method does not apply, the data allowed it no estimate, or it {@linkplain #isFault broke}. */
    record Refused(String method, String reason) implements Attempt {
        /** Another component, or another kind of attempt, would break the programs that match on these. */
        private static final String FAULT = "it stopped with a fault, because ";

        /** For a method that threw something other than an {@code InputException}. */
        public static Refused byFault(String method, String cause) {
            return new Refused(method, FAULT + cause);
        }

        /** Whether the cause is a fault in a program, and not in the model or the data. */
        public boolean isFault() {
            return reason.startsWith(FAULT);
        }
    }
}
