package dev.dusky.design;

import dev.dusky.InputException;
import dev.dusky.data.Column;
import java.util.List;
import java.util.Optional;

/** The left side of a formula, evaluated on the rows in use: no cell is missing and every weight is positive. */
public interface Response {
    /** The left side as the formula has it. */
    String label();

    /** The function that joins several columns, such as {@code cbind} or {@code Surv}; empty for a single column. */
    Optional<String> wrapper();

    /** The single column, or the wrapper's arguments. Factors have no unused level. */
    List<Column> columns();

    int rowCount();

    /** The rows' weights; all 1 if none were given. */
    double[] weights();

    /** The factor of the formula's {@code strata()} terms. */
    Optional<Column> strata();

    /** An error for a cell that a model cannot take, which names the column, row and value, then the requirement. */
    InputException invalid(Column column, int row, String requirement);
}
