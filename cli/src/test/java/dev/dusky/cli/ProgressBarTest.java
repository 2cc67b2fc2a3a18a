package dev.dusky.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The bar, on a clock that the test moves. */
class ProgressBarTest {
    private final StringWriter drawn = new StringWriter();
    private final AtomicLong seconds = new AtomicLong();
    private final ProgressBar bar = new ProgressBar(new PrintWriter(drawn), () -> seconds.get() * 1_000_000_000);

    @AfterEach
    void close() {
        bar.close();
    }

    @Test
    void theTimeLeftIsAtThePaceSoFar() {
        bar.report("replicates", 10, 200);
        assertThat(drawn.toString()).isEmpty();
        seconds.set(20);
        bar.report("replicates", 50, 200);
        assertThat(drawn.toString()).endsWith("[#####...............] replicates 50/200, 1 min 15 s left");
    }

    @Test
    void aNewTaskOrASetbackHasNoPaceYet() {
        bar.report("first", 0.1);
        seconds.set(10);
        bar.report("second", 0.5);
        assertThat(drawn.toString()).endsWith("second 50%");
        seconds.set(20);
        bar.report("second", 0.25);
        assertThat(drawn.toString()).endsWith("second 25%");
        seconds.set(30);
        bar.report("second", 0.75);
        assertThat(drawn.toString()).endsWith("second 75%, 5 s left");
    }
}
