package dev.dusky.spi;

import dev.dusky.design.Design;
import dev.dusky.fit.Fit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** A method of fitting. */
public interface Estimator extends Provider {
    /** Its own options. */
    default List<Option<?>> options() {
        return List.of();
    }

    /** Why it cannot fit a design, as a clause in the user's words; empty if it can. */
    Optional<String> refusal(Design design);

    /** When no method is named, the applicable one with the highest preference is used. */
    default int preference(Design design) {
        return 0;
    }

    /**
     * Fits a design that it does not refuse. A fit that does not converge is returned, marked so.
     *
     * @throws InputException if the data allow no estimate at all
     * @throws CancellationException if the thread is interrupted
     */
    Fit fit(Design design, Settings settings);
}
