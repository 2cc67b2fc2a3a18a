package dev.dusky.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Matches the arguments of {@code Surv} as R does, by name and then by position. */
final class SurvivalArguments {
    private static final List<String> PARAMETERS = List.of("time", "time2", "event", "type", "origin", "status");

    private SurvivalArguments() {}

    /** The columns in the order in which a model reads them: the time or times, and then the status. */
    static List<Expression> ordered(Evaluator evaluator, Expression.Call call) {
        Arguments given = new Arguments(evaluator, call, PARAMETERS);
        if (given.has("origin")) {
            throw given.error(given.required("origin"), "Surv() takes no 'origin' here. Subtract it from the times.");
        }
        List<Expression> columns = new ArrayList<>(List.of(given.required("time")));
        given.optional("time2").ifPresent(columns::add);
        given.optional("event").ifPresent(columns::add);
        // R has no such name, but release 0.1.0 took it.
        given.optional("status").ifPresent(columns::add);
        String implied = columns.size() == 3 ? "counting" : "right";
        Optional<Expression> type = given.optional("type");
        if (type.isPresent()
                && !(type.get() instanceof Expression.Quoted word
                        && word.value().equals(implied))) {
            throw given.error(
                    type.get(),
                    "Surv() cannot take " + type.get().text() + " as its 'type' here. The types are \"right\", for"
                            + " Surv(time, status), and \"counting\", for Surv(start, stop, status).");
        }
        return columns;
    }
}
