package dev.dusky.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dusky.Dusky;
import dev.dusky.InputException;
import dev.dusky.data.Column;
import dev.dusky.data.Table;
import dev.dusky.design.Design;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coefficient names and values are held to R's in the oracle cases of it-tests. */
class FormulaTest {
    private static final Table DATA = Table.of(
            Column.numeric("y", 1, 3, 2, 6, 4, 9),
            Column.numeric("age", 1, 2, 3, 4, 6, 8),
            Column.numeric("body mass", 3, 1, 4, 1, 5, 9),
            Column.text("arm", "a", "b", "c", "a", "b", "c"),
            Column.parse("dose", "1", "2", "3", "n.d.", "5", "6"));

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            y ~ agee;                  4; Did you mean 'age'?
            y ~ age + (1|arm;         10; never closed
            y ~ age +;                 9; ends too soon
            y ~ age arm;               8; An operator such as '+'
            y ~ age);                  7; closes nothing
            y ~ 1|arm + 1|age;         5; needs parentheses
            y ~ sqr(age);              4; Did you mean 'sqrt'?
            y ~ age + 2;              10; Only 0 and 1
            y ~ age ~ arm;             8; only one '~'
            age + arm;                 0; A formula is a response
            y ~ `body mass;            4; never closed
            y ~ log(arm);              8; row 1 holds 'a'
            y ~ log(age - 2);          4; undefined in row 1
            y ~ relevel(arm, 'z');    17; no level 'z'
            y ~ poly(age, 6);          4; distinct values
            y ~ age:(1|arm);           8; cannot be part of an interaction
            y ~ (1|arm + age);        11; For crossed groups
            y ~ (0|arm);               4; no coefficient
            y ~ age + y;              10; cannot also be a predictor
            """)
    void errorsPointAtThePlace(String formula, int position, String cause) {
        assertThatThrownBy(() -> Dusky.formula(formula).design(DATA))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause)
                .hasMessageEndingWith("\n  " + formula + "\n  " + " ".repeat(position) + "^");
    }

    @Test
    void backQuotedNamesStayQuotedInCoefficientsAsInR() {
        assertThat(Dusky.formula("y ~ `body mass` + `arm` + log(`body mass`)")
                        .design(DATA)
                        .fixedNames())
                .containsExactly("(Intercept)", "`body mass`", "armb", "armc", "log(`body mass`)");
    }

    @Test
    void nestingAndDoubleBarsExpandAsInLme4() {
        assertThat(Formula.parse("y ~ (1|a/b/c) + (x||g)").random)
                .map(RandomSpecification::label)
                .containsExactly("(1 | c:b:a)", "(1 | b:a)", "(1 | a)", "(1 | g)", "(0 + x | g)");
    }

    @Test
    void transformationsKeepWhatTheyLearned() {
        Design design = Dusky.formula("y ~ poly(age, 2) + scale(`body mass`) + relevel(arm, 'c')")
                .family("poisson")
                .design(DATA);
        double[][] fitted = design.fixedColumns();
        double[][] again = design.recipe().encode(DATA.select(4)).fixedColumns();
        for (int j = 0; j < fitted.length; j++) {
            assertThat(again[j]).containsExactly(fitted[j][4]);
        }
    }

    @Test
    void aNewLevelInOtherDataIsRefused() {
        Design design = Dusky.formula("y ~ arm").design(DATA);
        assertThatThrownBy(() -> design.recipe()
                        .encode(Table.of(Column.text("arm", "a", "z")))
                        .fixedColumns())
                .hasMessageContaining("'z' in row 2");
    }

    @Test
    void aStrayWordDoesNotMakeAFactor() {
        assertThatThrownBy(() -> Dusky.formula("y ~ dose").design(DATA)).hasMessageContaining("row 4 holds 'n.d.'");
    }

    @Test
    void aCollinearColumnIsDroppedByName() {
        Design design = Dusky.formula("y ~ age + I(2 * age)").design(DATA);
        assertThat(design.fixedNames()).containsExactly("(Intercept)", "age");
        assertThat(design.warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains("I(2 * age)"));
    }
}
