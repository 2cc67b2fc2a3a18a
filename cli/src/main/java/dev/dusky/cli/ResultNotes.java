package dev.dusky.cli;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.fit.Warning;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells what goes with a table of means or predictions. */
final class ResultNotes {

    private ResultNotes() {}

    /** Logs the result's notes. If no row has a value, they are the reason for refusing. */
    static void tell(Column values, List<Warning> notes) {
        if (values.size() > 0 && IntStream.range(0, values.size()).allMatch(values::isMissing)) {
            throw new InputException(
                    Code.SETTING, notes.stream().map(Warning::message).collect(Collectors.joining(" ")));
        }
        Outcomes.warn(notes);
    }
}
