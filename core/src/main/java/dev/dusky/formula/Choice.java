package dev.dusky.formula;

import dev.dusky.data.Column;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code ifelse()}. A branch may be undefined in the rows that take the other, as a logarithm of zero or less is. */
final class Choice {
    private Choice() {}

    static Column apply(Arguments given) {
        double[] test = given.numbers("test");
        Expression first = given.required("yes");
        Expression second = given.required("no");
        Column yes = given.evaluator.neededIn(row -> Math.abs(test[row]) > 0).column(first);
        Column no = given.evaluator.neededIn(row -> test[row] == 0).column(second);
        if (Stream.of(yes, no).allMatch(branch -> branch.isNumeric() || Logicals.isLogical(branch))) {
            double[] ifYes = given.evaluator.numbers(first, yes);
            double[] ifNo = given.evaluator.numbers(second, no);
            double[] values = new double[test.length];
            Arrays.setAll(
                    values, row -> Double.isNaN(test[row]) ? Double.NaN : test[row] == 0 ? ifNo[row] : ifYes[row]);
            return yes.isNumeric() || no.isNumeric()
                    ? Column.numeric("", values)
                    : Logicals.of("", values.length, row -> values[row]);
        }
        Column ifYes = Factors.byValue(yes);
        Column ifNo = Factors.byValue(no);
        @Nullable String[] cells = new String[test.length];
        Arrays.setAll(cells, row -> Double.isNaN(test[row]) ? null : (test[row] == 0 ? ifNo : ifYes).cell(row));
        return Column.text("", cells);
    }
}
