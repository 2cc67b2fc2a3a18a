package dev.dusky.gibbs;

import dev.dusky.fit.FitBuilder;
import dev.dusky.internal.tables.TableBuilder;
import dev.dusky.internal.text.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the whole prior, and gives it to a fit as notes and as the table {@code priors}. */
final class PriorStatement {
    private final Map<String, Distribution> rows = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();
    /** Parameters that follow one another with the same prior share a sentence. */
    private final List<String> alike = new ArrayList<>();

    private String alikeText = "";

    /** A row of the table, which the notes repeat. */
    void state(String parameter, Distribution distribution) {
        if (!distribution.text().equals(alikeText)) {
            endSentence();
        }
        alikeText = distribution.text();
        alike.add(tabulate(parameter, distribution));
    }

    /** A row of the table alone. Returns its name, which has primes if it would repeat another, as the draws' do. */
    String tabulate(String parameter, Distribution distribution) {
        String unique = parameter;
        while (rows.putIfAbsent(unique, distribution) != null) {
            unique += "'";
        }
        return unique;
    }

    void note(String sentence) {
        endSentence();
        notes.add(sentence);
    }

    FitBuilder addTo(FitBuilder fit) {
        endSentence();
        notes.forEach(fit::note);
        List<Distribution.Constant> constants = List.of(Distribution.Constant.values());
        TableBuilder table = new TableBuilder(
                List.of("parameter", "distribution"),
                constants.stream().map(Distribution.Constant::label).toArray(String[]::new));
        rows.forEach((parameter, distribution) -> table.add(
                List.of(parameter, distribution.name()),
                constants.stream()
                        .mapToDouble(constant -> distribution.constants().getOrDefault(constant, Double.NaN))
                        .toArray()));
        return fit.table("priors", table.build());
    }

    private void endSentence() {
        if (!alike.isEmpty()) {
            notes.add("Prior of " + (alike.size() > 1 ? "each of " : "") + Names.list(alike) + ": " + alikeText + ".");
            alike.clear();
        }
    }
}
