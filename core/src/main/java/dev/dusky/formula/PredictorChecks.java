package dev.dusky.formula;

import dev.dusky.InputException;
import dev.dusky.InputException.Code;
import dev.dusky.data.Column;
import dev.dusky.data.Contrasts;
import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import dev.dusky.internal.tables.PackedColumns;
import dev.dusky.internal.tables.StoredTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Finds the predictors that were likely meant as another type than they have. */
final class PredictorChecks {
    /** More distinct numbers than this are seldom the labels of a fixed factor. */
    private static final int FEW_NUMBERS = 20;

    private PredictorChecks() {}

    /** R's write.csv quotes a factor's labels and no number, which is all that the file keeps of the difference. */
    static Optional<Warning> ofSlope(Table table, Expression node, Column used) {
        if (!(node instanceof Expression.Name name)
                || StoredTables.columns(table).stream()
                        .noneMatch(stored -> stored.isQuoted() && stored.title().equals(name.name()))) {
            return Optional.empty();
        }
        long distinct =
                Arrays.stream(used.numbers()).distinct().limit(FEW_NUMBERS + 1).count();
        return distinct > FEW_NUMBERS
                ? Optional.empty()
                : Optional.of(new Warning(
                        "quoted-numbers",
                        "'" + name.name() + "' was fitted as a slope, but its " + distinct
                                + " distinct numbers are in quotes, as R writes a factor. If they are"
                                + " categories, declare it a factor (on a command line, --factor "
                                + name.name() + ") or write factor(" + node.text() + "); if not, write as.numeric("
                                + node.text() + ")."));
    }

    /** Refuses numbers that a stray word made text, and warns of what is doubtful. */
    static List<Warning> ofFactor(Table table, Expression node, Column used, IntUnaryOperator rowNumber) {
        List<Warning> warnings = new ArrayList<>();
        if (node instanceof Expression.Name name && !PackedColumns.isDeclared(used)) {
            if (DataChecks.isSpoiledNumbers(used)) {
                int row = DataChecks.firstWord(used);
                throw DataChecks.strayWord(
                        used.name(),
                        "row " + rowNumber.applyAsInt(row),
                        String.valueOf(used.cell(row)),
                        "write factor(" + node.text() + ")");
            }
            DataChecks.requireNoUnusedWord(table, name.name(), used);
            Quantities.check(used, node.text(), rowNumber).ifPresent(warnings::add);
        }
        if (used.levels().size() < 2) {
            throw new InputException(
                    Code.DATA,
                    "'" + used.name() + "' is '" + used.levels().get(0)
                            + "' in every row used, so it cannot be a predictor.");
        }
        DataChecks.similarLevels(used).ifPresent(warnings::add);
        return warnings;
    }

    /** Warns of two spellings that do not mean what they may seem to. */
    static List<Warning> ofFormula(Formula formula, Map<String, Contrasts> contrasts) {
        List<Warning> warnings = new ArrayList<>();
        if (formula.isBareBar && formula.predictors().count() > formula.offsets.size()) {
            warnings.add(new Warning(
                    "no-fixed-slopes",
                    "Without parentheses the whole right side is the random term "
                            + formula.random.get(0).label()
                            + ", as in lme4, so the intercept is the only fixed effect. For fixed"
                            + " slopes, write y ~ x + (1|group)."));
        }
        // Programs rely on the names of the treatment contrasts that factor(x, ordered = TRUE) has always had.
        for (Expression variable : formula.fixed.variables().distinct().toList()) {
            if (variable instanceof Expression.Call call
                    && !contrasts.containsKey(call.text())
                    && call.arguments().stream()
                            .anyMatch(argument -> argument.name().equals("ordered")
                                    && argument.value().text().startsWith("T"))) {
                warnings.add(new Warning(
                        "treatment-contrasts",
                        call.text()
                                + " has treatment contrasts, where R's are polynomial. The predictions"
                                + " are the same; for R's coefficients use ordered() in the place of factor()."));
            }
        }
        return warnings;
    }
}
