package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.fit.Fit;
import dev.dusky.fit.Warning;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells what goes with a table of means or predictions. */
final class ResultNotes {
    private static final Logger LOG = LoggerFactory.getLogger(ResultNotes.class);

    private ResultNotes() {}

    /** Logs the fit's notes and the result's. If no row has a value, the result's are the reason for refusing. */
    static void tell(Fit fit, Column values, List<Warning> notes) {
        fit.notes().forEach(note -> LOG.warn("{}", note));
        if (values.size() > 0 && IntStream.range(0, values.size()).allMatch(values::isMissing)) {
            throw new InputException(notes.stream().map(Warning::message).collect(Collectors.joining(" ")));
        }
        Outcomes.warn(notes);
    }
}
