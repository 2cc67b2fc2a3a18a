package dev.dusky.design;

import dev.dusky.data.Table;
import dev.dusky.fit.Warning;
import dev.dusky.spi.Likelihood;
import dev.dusky.spi.Model;
import java.util.List;

/**
 * A model ready to be fitted: the predictor is X beta + Z b + offset, on the rows that have no missing value.
 * Immutable; every array returned is a copy.
 */
public interface Design {
    String formula();

    Model model();

    String link();

    Response response();

    Likelihood likelihood();

    /** The number of rows in use. */
    int rowCount();

    /** The number of rows left out for a missing value or a weight of zero. */
    int droppedRows();

    /** The names of X's columns, as R gives them. */
    List<String> fixedNames();

    /** X, by column and then row. It has full column rank. */
    double[][] fixedColumns();

    /**
     * X for other data, with the levels, centres and polynomials learned from this design's. A row with a missing
     * value holds NaN.
     *
     * @throws InputException if a column is absent or a factor has a new level
     */
    double[][] fixedColumns(Table data);

    /** The sum of the formula's offsets. */
    double[] offset();

    /** The random terms, in the formula's order. */
    List<RandomTerm> randomTerms();

    /** What the user should know about the design; every fit of it repeats these. */
    List<Warning> warnings();
}
