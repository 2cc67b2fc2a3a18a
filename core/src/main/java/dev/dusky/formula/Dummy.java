package dev.dusky.formula;

import dev.dusky.data.Column;
import dev.dusky.internal.text.Names;
import java.util.Arrays;
import java.util.List;

/** lme4's {@code dummy()}: indicators of some of a factor's levels, by default all but the first, as numbers. */
final class Dummy implements FormulaFunction {
    @Override
    public List<String> parameters() {
        return List.of("f", "levelsToKeep");
    }

    @Override
    public boolean takesCategories() {
        return true;
    }

    @Override
    public List<Column> apply(Arguments given) {
        Column column = given.column("f");
        List<String> levels = given.learnLevels(() -> Factors.byValue(column).levels());
        List<String> kept = given.has("levelsToKeep")
                ? given.labels("levelsToKeep")
                : levels.stream().skip(1).toList();
        for (String level : kept) {
            if (!levels.contains(level)) {
                throw given.error(Names.unknown("level", level, levels));
            }
        }
        if (kept.isEmpty()) {
            throw given.error("'" + column.name() + "' has only one level.");
        }
        given.evaluator.requireRoom(kept.size());
        int[] codes = Factors.codes(given.evaluator, given.call, column, levels);
        return kept.stream()
                .map(level -> {
                    int wanted = levels.indexOf(level);
                    return Column.numeric(
                            given.call.text() + (kept.size() == 1 ? "" : level),
                            Arrays.stream(codes)
                                    .mapToDouble(code -> code < 0 ? Double.NaN : code == wanted ? 1 : 0)
                                    .toArray());
                })
                .toList();
    }
}
