package dev.dusky.cli;

import dev.dusky.data.Table;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import dev.dusky.inference.NestedTest;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How a command tells of a fit that it does not print. */
final class Outcomes {
    private static final Logger LOG = LoggerFactory.getLogger(Outcomes.class);

    private Outcomes() {}

    /** Gives the fits' notes and warnings, each once. */
    static void tellOf(List<Fit> fits) {
        note(fits.stream().flatMap(fit -> fit.notes().stream()).distinct().toList());
        warn(fits.stream().flatMap(fit -> fit.warnings().stream()).distinct().toList());
    }

    static void tellOf(NestedTest test) {
        if (test.refitted()) {
            note(List.of("Restricted likelihoods compare only fits with the same fixed effects, so for this test both"
                    + " models were refitted by maximum likelihood, with the method laplace."));
        }
        tellOf(List.of(test.first(), test.second()));
    }

    static void note(List<String> notes) {
        notes.forEach(note -> LOG.warn("{}", note));
    }

    static void warn(List<Warning> warnings) {
        warnings.forEach(warning -> LOG.warn("{}", warning.message()));
    }

    static void warnOfFailures(Table failures) {
        for (int row = 0; row < failures.rowCount(); row++) {
            LOG.warn(
                    "{} failed in {} replicates: {}",
                    failures.column("method").cell(row),
                    failures.column("replicates").cell(row),
                    failures.column("reason").cell(row));
        }
    }

    static int status(Fit fit) {
        return fit.converged() ? Main.DONE : Main.NOT_CONVERGED;
    }
}
